// Randomised k-d trees, searched together best bin first (Silpa-Anan and Hartley, 2008).
//
// Each tree splits its own columns of `keys`, a short random projection of the descriptors, always
// at the median. So a tree is complete and needs no links: node i has the children 2i and 2i + 1,
// the root is 1, and each node owns an equal share of a list of rows.
#include <numeric>

#include "features2d/flann/search.h"
#include "runtime/kernel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

constexpr Tag<f32> df;
constexpr int kMaxAxes = 64;

struct Split {
  u32 axis;
  f32 value;
};

// `splits` and `order` have a row for each tree: a Split for each leaf, and every train row.
void checkForest(const auto& splits, const auto& order, const Input& keys) {
  require(splits.template is<i32>(2) && order.template is<i32>(1) && splits.rows == order.rows &&
              !splits.empty() && std::has_single_bit<u32>(splits.cols) &&
              splits.cols <= order.cols && u64{1} * splits.rows * splits.cols <= INT32_MAX / 2,
          "a forest is splits and an order for each tree");
  require(keys.is<f32>(1) && keys.cols >= splits.rows && keys.cols / splits.rows <= kMaxAxes,
          "a key is up to 64 floats for each tree");
}

// The part of `all` that a node owns.
template <class T>
std::span<T> shareOf(u32 node, T* all, u64 count) {
  const int depth = std::bit_width(node) - 1;
  const u64 place = node - (u32{1} << depth);
  return {all + (place * count >> depth), all + ((place + 1) * count >> depth)};
}

// The axis along which a sample of the rows spreads most.
u32 widestAxis(const Input& keys, std::span<const i32> rows) {
  constexpr size_t kSample = 64;
  const size_t stride = divideUp(rows.size(), kSample);
  HWY_ALIGN f32 spread[kMaxAxes];
  forEachVector(df, keys.cols, [&](size_t axis, auto lanes) CV_INLINE {
    const auto origin = lanes.load(df, keys.row<f32>(rows[0]) + axis);
    auto sum = hn::Zero(df), squares = hn::Zero(df);
    for (size_t i = 0; i < rows.size(); i += stride) {
      const auto value = hn::Sub(lanes.load(df, keys.row<f32>(rows[i]) + axis), origin);
      sum = hn::Add(sum, value);
      squares = hn::Add(squares, hn::Mul(value, value));
    }
    const auto count = hn::Set(df, divideUp(rows.size(), stride));
    hn::Store(hn::Sub(hn::Mul(squares, count), hn::Mul(sum, sum)), df, spread + axis);
  });
  return std::max_element(spread, spread + keys.cols) - spread;
}

// Integers in the order of the floats, with a place for NaN.
u32 sortable(f32 value) {
  const u32 bits = std::bit_cast<u32>(value);
  return bits ^ (static_cast<u32>(static_cast<i32>(bits) >> 31) | 0x80000000);
}

// Moves the `lower` rows with the least keys to the front, and returns the key between the halves.
// Each half keeps its order, so the tree does not depend on the standard library's selection.
f32 halve(const Input& keys, u32 axis, std::span<i32> rows, size_t lower, u64* ranks, u64* spare) {
  const auto keyOf = [&](u64 rank) { return keys.row<f32>(static_cast<u32>(rank))[axis]; };
  for (size_t i = 0; i < rows.size(); i++)
    spare[i] = ranks[i] = u64{sortable(keyOf(rows[i]))} << 32 | rows[i];
  std::nth_element(spare, spare + lower, spare + rows.size());
  const u64 median = spare[lower], below = *std::max_element(spare, spare + lower);
  size_t next[] = {0, lower};
  for (size_t i = 0; i < rows.size(); i++) {
    const bool isUpper = ranks[i] >= median;
    rows[isUpper ? next[1] : next[0]] = static_cast<u32>(ranks[i]);
    next[0] += !isUpper;
    next[1] += isUpper;
  }
  return keyOf(median) / 2 + keyOf(below) / 2;
}

void kdForestBuild(Input allKeys, Output splits, Output order) {
  checkForest(splits, order, allKeys);
  require(order.cols == allKeys.rows, "each tree lists every row");
  const u32 leaves = splits.cols;
  parallelTasks(splits.rows, 4000.0 * order.total(), [&](int tree) {
    Input keys = allKeys;
    keys.cols /= splits.rows;
    keys.data += tree * keys.rowBytes();
    i32* const rows = order.row<i32>(tree);
    std::iota(rows, rows + keys.rows, 0);
    const Scratch<u64> ranks(keys.rows), spare(keys.rows);
    Split* const nodes = splits.row<Split>(tree);
    nodes[0] = {};
    // Depth first, so that a subtree's keys stay in the cache.
    const auto grow = [&](const auto& self, u32 node) -> void {
      if (node >= leaves) return;
      const auto share = shareOf(node, rows, keys.rows);
      const u32 axis = widestAxis(keys, share);
      const size_t lower = shareOf(2 * node, rows, keys.rows).size();
      nodes[node] = {axis, halve(keys, axis, share, lower, ranks.data(), spare.data())};
      self(self, 2 * node);
      self(self, 2 * node + 1);
    };
    grow(grow, 1);
  });
}

// A heap of the branches not yet taken, nearest first. Its descent has no branch to mispredict.
class Branches {
 public:
  explicit Branches(u64 capacity) : items_(capacity + 2) { items_[0] = 0; }

  bool empty() const { return size_ == 0; }
  void clear() { size_ = 0; }
  void push(Ranked branch) { raise(++size_, branch.bits); }

  Ranked pop() {
    u64* const items = items_.data();
    const u64 top = items[1], last = items[size_];
    size_t hole = 1;
    for (const size_t size = --size_; 2 * hole <= size;) {
      const size_t child = 2 * hole + (items[2 * hole + 1] < items[2 * hole]);
      items[hole] = items[child];
      hole = child;
    }
    raise(hole, last);
    return std::bit_cast<Ranked>(top);
  }

 private:
  void raise(size_t hole, u64 item) {
    u64* const items = items_.data();
    for (; item < items[hole / 2]; hole /= 2) items[hole] = items[hole / 2];
    items[hole] = item;
  }

  Scratch<u64> items_;  // from 1; the zero before them ends every ascent
  size_t size_ = 0;
};

// Proposes the rows of the leaves that are nearest to a query, over all trees.
class LeafProposer {
 public:
  LeafProposer(const Input& splits, const Input& order, const Input& keys, int checks, int least)
      : splits_(splits),
        order_(order),
        keys_(keys),
        checks_(checks),
        least_(least),
        nodeBits_(std::bit_width<u32>(splits.cols)),
        branches_(splits.total()) {}

  void operator()(int query, Candidates& candidates) {
    branches_.clear();
    for (int tree = 0; tree < splits_.rows; tree++)
      branches_.push({0, static_cast<u32>(tree) << nodeBits_ | 1});
    // Each leaf is read one step late, when it has reached the cache.
    std::span<const i32> leaf;
    for (int visits = 0; !branches_.empty(); visits++) {
      if (visits >= checks_ && candidates.rows().size() >= least_) break;
      candidates.add(std::exchange(leaf, descend(branches_.pop(), keys_.row<f32>(query))));
    }
    candidates.add(leaf);
  }

 private:
  std::span<const i32> descend(Ranked branch, const f32* keys) {
    const u32 leaves = splits_.cols, axes = keys_.cols / splits_.rows;
    const u32 tree = branch.index() >> nodeBits_, root = tree << nodeBits_;
    const Split* const nodes = splits_.row<Split>(tree);
    const f32* const key = keys + tree * axes;
    u32 node = branch.index() - root;
    while (node < leaves) {
      const f32 gap = key[std::min(nodes[node].axis, axes - 1)] - nodes[node].value;
      node = 2 * node + (gap >= 0);
      branches_.push({branch.value() + gap * gap, root | (node ^ 1)});
    }
    const auto rows = shareOf(node, order_.row<i32>(tree), order_.cols);
    __builtin_prefetch(&rows.front());
    __builtin_prefetch(&rows[rows.size() / 2]);
    __builtin_prefetch(&rows.back());
    return rows;
  }

  const Input &splits_, &order_, &keys_;
  int checks_;
  size_t least_;
  int nodeBits_;
  Branches branches_;
};

template <class T>
HWY_INLINE f32 squaredDistance(const f32* a, const T* b, size_t length) {
  auto sum = hn::Zero(df);
  forEachVector(df, length, [&](size_t i, auto lanes) CV_INLINE {
    const auto difference = hn::Sub(lanes.load(df, a + i), lanes.load(df, b + i));
    sum = hn::MulAdd(difference, difference, sum);
  });
  return hn::ReduceSum(df, sum);
}

HWY_INLINE f32 squaredDistance(const u8* a, const u8* b, size_t length) {
  const Tag<u8> d;
  const Tag<i16> d16;
  const Tag<i32> d32;
  auto sum = hn::Zero(d32);
  forEachVector(d, length, [&](size_t i, auto lanes) CV_INLINE {
    const auto x = lanes.load(d, a + i), y = lanes.load(d, b + i);
    const auto gaps =
        hn::BitCast(Tag<u16>(), hn::Or(hn::SaturatedSub(x, y), hn::SaturatedSub(y, x)));
    const auto even = hn::BitCast(d16, hn::And(gaps, hn::Set(Tag<u16>(), 255)));
    const auto odd = hn::BitCast(d16, hn::ShiftRight<8>(gaps));
    sum = hn::Add(sum, hn::Add(hn::WidenMulPairwiseAdd(d32, even, even),
                               hn::WidenMulPairwiseAdd(d32, odd, odd)));
  });
  return hn::ReduceSum(d32, sum);
}

// Visits `checks` leaves for each query, or more until it has met `least` rows. Gives what
// searchCandidates does, with Euclidean distances. Byte queries need byte train rows.
std::vector<f64> kdForestSearch(Input splits, Input order, Input train, Input query, Input keys,
                                int checks, int least, int k, f64 radius) {
  checkForest(splits, order, keys);
  const size_t length = train.rowLength();
  require(!train.empty() && query.rowLength() == length && keys.rows == query.rows,
          "the rows must be alike");
  // The square is widened a little, and the radius itself decides below.
  const f32 limit = static_cast<f32>(radius * radius * (1 + 1e-6));
  const auto search = [&]<class Query, class Train>() {
    return searchCandidates(
        query.rows, train, k, limit,
        [&] { return LeafProposer(splits, order, keys, checks, least); },
        [&](int y, const u8* row) CV_INLINE {
          return squaredDistance(query.row<Query>(y), reinterpret_cast<const Train*>(row), length);
        });
  };
  std::vector<f64> found, matches;
  if (query.depth == Depth::U8) {
    require(train.depth == Depth::U8 && length <= INT32_MAX / (255 * 255),
            "the rows must be alike");
    found = search.operator()<u8, u8>();
  } else {
    require(query.depth == Depth::F32, "the depth is not supported");
    withDepth<u8, f32>(train.depth,
                       [&]<class T>() { found = search.template operator()<f32, T>(); });
  }
  for (size_t i = 0; i < found.size(); i += 3) {
    const f32 distance = std::sqrt(static_cast<f32>(found[i + 2]));
    if (distance <= static_cast<f32>(radius))
      matches.insert(matches.end(), {found[i], found[i + 1], distance});
  }
  return matches;
}

// Writes floats as bytes, and returns whether that lost nothing, as it does not for SIFT's.
int packWholeBytes(Input floats, Output bytes) {
  require(floats.is<f32>(1) && bytes.is<u8>(1) && sameSize(floats, bytes), "the sizes differ");
  auto differs = hn::MaskFalse(df);
  for (int y = 0; y < floats.rows && hn::AllFalse(df, differs); y++) {
    forEachVector(df, floats.cols, [&](size_t x, auto lanes) CV_INLINE {
      const auto value = lanes.load(df, floats.row<f32>(y) + x);
      const auto byte = convert(hn::Rebind<u8, Tag<f32>>(), value);
      differs = hn::Or(differs, hn::Not(hn::Eq(value, convert(df, byte))));
      lanes.store(byte, bytes.row<u8>(y) + x);
    });
  }
  return hn::AllFalse(df, differs);
}

CV_KERNEL(kdForestBuild);
CV_KERNEL(kdForestSearch);
CV_KERNEL(packWholeBytes);

}  // namespace
}  // namespace cv
