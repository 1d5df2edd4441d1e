// Randomised k-d trees, searched together best bin first (Silpa-Anan and Hartley, 2008).
//
// The trees split `keys`, a short projection of the descriptors, always at the median. So a tree is
// complete and needs no links: node i has the children 2i and 2i + 1, the root is 1, and each node
// owns an equal share of a list of rows.
#include <numeric>

#include "core/random/generator.h"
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
  require(keys.is<f32>(1) && keys.cols > 0 && keys.cols <= kMaxAxes, "keys are up to 64 floats");
}

// The part of `all` that a node owns.
template <class T>
std::span<T> shareOf(u32 node, T* all, u64 count) {
  const int depth = std::bit_width(node) - 1;
  const u64 place = node - (u32{1} << depth);
  return {all + (place * count >> depth), all + ((place + 1) * count >> depth)};
}

// One of the axes along which a sample of the rows spreads most.
u32 chooseAxis(const Input& keys, std::span<const i32> rows, Generator& random) {
  constexpr size_t kSample = 64;
  constexpr int kChoices = 4;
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
  const f32 widest = *std::max_element(spread, spread + keys.cols);
  f32* chosen = nullptr;
  for (int rank = random.next() % kChoices; rank >= 0; rank--) {
    f32* const next = std::max_element(spread, spread + keys.cols);
    // An axis with little spread parts near neighbours, however it ranks.
    if (chosen && !(*next > widest / 4)) break;
    chosen = next;
    *chosen = -std::numeric_limits<f32>::infinity();
  }
  return chosen - spread;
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

void kdForestBuild(Input keys, int seed, Output splits, Output order) {
  checkForest(splits, order, keys);
  require(order.cols == keys.rows, "each tree lists every row");
  const u32 leaves = splits.cols;
  parallelTasks(splits.rows, 4000.0 * order.total(), [&](int tree) {
    Generator random{(u64{static_cast<u32>(seed)} << 8 | 1) * 0x9E3779B97F4A7C15 + tree};
    i32* const rows = order.row<i32>(tree);
    std::iota(rows, rows + keys.rows, 0);
    const Scratch<u64> ranks(keys.rows), spare(keys.rows);
    Split* const nodes = splits.row<Split>(tree);
    nodes[0] = {};
    // Depth first, so that a subtree's keys stay in the cache.
    const auto grow = [&](const auto& self, u32 node) -> void {
      if (node >= leaves) return;
      const auto share = shareOf(node, rows, keys.rows);
      const u32 axis = chooseAxis(keys, share, random);
      const size_t lower = shareOf(2 * node, rows, keys.rows).size();
      nodes[node] = {axis, halve(keys, axis, share, lower, ranks.data(), spare.data())};
      self(self, 2 * node);
      self(self, 2 * node + 1);
    };
    grow(grow, 1);
  });
}

// Proposes the rows of the leaves that are nearest to a query, over all trees.
class LeafProposer {
 public:
  LeafProposer(const Input& splits, const Input& order, const Input& keys, int checks, int least)
      : splits_(splits), order_(order), keys_(keys), checks_(checks), least_(least) {}

  void operator()(int query, Candidates& candidates) {
    const f32* const key = keys_.row<f32>(query);
    const u32 leaves = splits_.cols, lastAxis = keys_.cols - 1;
    const int nodeBits = std::bit_width(leaves);
    branches_.clear();
    for (int tree = 0; tree < splits_.rows; tree++) branches_.emplace_back(0, tree << nodeBits | 1);
    for (int visits = 0; !branches_.empty(); visits++) {
      if (visits >= checks_ && candidates.rows().size() >= least_) break;
      std::pop_heap(branches_.begin(), branches_.end(), std::greater());
      const Ranked branch = branches_.back();
      branches_.pop_back();
      const u32 tree = branch.index() >> nodeBits;
      const Split* const nodes = splits_.row<Split>(tree);
      u32 node = branch.index() - (tree << nodeBits);
      while (node < leaves) {
        const f32 gap = key[std::min(nodes[node].axis, lastAxis)] - nodes[node].value;
        node = 2 * node + (gap >= 0);
        branches_.emplace_back(branch.value() + gap * gap, tree << nodeBits | (node ^ 1));
        std::push_heap(branches_.begin(), branches_.end(), std::greater());
      }
      const auto rows = shareOf(node, order_.row<i32>(tree), order_.cols);
      candidates.add(rows.data(), rows.data() + rows.size());
    }
  }

 private:
  const Input &splits_, &order_, &keys_;
  int checks_;
  size_t least_;
  std::vector<Ranked> branches_;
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
