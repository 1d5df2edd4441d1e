// Runs a boosted cascade over every window of one pyramid level. The lanes of a vector are
// neighbouring windows, and after each stage the survivors are covered with as few vectors as can
// be.
#include <vector>

#include "objdetect/cascade/band.h"
#include "objdetect/cascade/features.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

constexpr int kLanes = hn::MaxLanes(Tag<i32>());
constexpr u32 kAllLanes = (1u << kLanes) - 1;
constexpr int kWindowRowsPerBand = 16;
constexpr int kVectorsAtOnce = 4;

// A row of the matrix of stages.
struct Stage {
  i32 end;  // one past its last node
  i32 threshold;
  i32 branches;  // whether any tree has more than one node
};

struct Cascade {
  std::span<const Stage> stages;
  const Node* nodes;
  const i32* corners;
  int width;
  int height;
};

// A vector of windows: where in the band the first lies, and a bit for each that is still alive.
struct Windows {
  i32 place;
  u32 alive;
};

// Covers the living windows anew, starting each vector at one of them.
void regroup(std::vector<Windows>& list) {
  size_t count = 0;
  for (auto [place, alive] : list) {
    if (count > 0 && place - list[count - 1].place < kLanes) {
      const int gap = place - list[count - 1].place;
      list[count - 1].alive |= (alive << gap) & kAllLanes;
      alive &= ~(kAllLanes >> gap);
    }
    if (alive == 0) continue;
    const int first = std::countr_zero(alive);
    list[count++] = {place + first, alive >> first};
  }
  list.resize(count);
}

// OpenCV does not try the window after one that fails the first stage, so in a run of failures
// every other one is tried. An addition finds them, as it does escapes in Langdale and Lemire's
// JSON parser.
u32 skippedAfter(u32 failed, u32& carry) {
  constexpr u32 kEven = 0x55555555;
  failed &= ~carry;
  const u32 follows = failed << 1 | carry;
  const u32 oddStarts = failed & ~kEven & ~follows;
  const u32 skipped = (kEven ^ ((oddStarts + failed) << 1)) & follows;
  carry = skipped >> kLanes & 1;
  return skipped;
}

template <class Feature>
class BandScanner {
 public:
  BandScanner(const Cascade& cascade, const BandLayout& layout, int windowsPerRow)
      : cascade_(cascade),
        layout_(layout),
        windowsPerRow_(windowsPerRow),
        band_(u64{1} * layout.stride() * tableRows(kWindowRowsPerBand)) {}

  // Appends x, y and the last stage's score for each window that passes.
  void scan(std::span<const Input> tables, int firstRow, int rows, std::vector<i32>& found) {
    layout_.fill(band_.data(), tables, firstRow * layout_.step, tableRows(rows));
    list_.clear();
    for (int row = 0; row < rows; row++) addRow(row);
    runFirstStage();
    for (size_t stage = 1; stage < cascade_.stages.size() && !list_.empty(); stage++) {
      regroup(list_);
      runStage(stage, [](Windows& windows, u32 passed) { windows.alive &= passed; });
    }
    for (const Windows& windows : list_) {
      if (windows.alive != 0) report(windows, firstRow, found);
    }
  }

 private:
  int tableRows(int windowRows) const {
    return (windowRows - 1) * layout_.step + cascade_.height + 1;
  }

  void addRow(int row) {
    for (int x = 0; x < windowsPerRow_; x += kLanes) {
      const int place = row * layout_.windowStride() + x;
      u32 alive = kAllLanes >> std::max(0, x + kLanes - windowsPerRow_);
      if constexpr (Feature::kNormalised) alive &= normalise(&band_[place]);
      list_.push_back({place, alive});
    }
  }

  // Gives the windows whose standard deviation is above 10, leaving out their outermost pixels. The
  // factors that normalise them replace squares that no later window needs.
  u32 normalise(i32* window) const {
    const Tag<f32> d;
    const Tag<f64> wide;
    const hn::Half<Tag<f32>> half;
    const int right = cascade_.width - 1;
    const int bottom = cascade_.height - 1;
    const auto inner = [&](Table table) {
      const i32 corners[] = {layout_.offset(1, 1, table), layout_.offset(right, 1, table),
                             layout_.offset(1, bottom, table),
                             layout_.offset(right, bottom, table)};
      return Haar::rectangle(window, corners);
    };
    const Ints sums = inner(kSums);
    const auto squares = hn::BitCast(Tag<u32>(), inner(kSquares));
    const f64 area = (right - 1.0) * (bottom - 1.0);
    const auto factor = [&](auto sum, auto square) CV_INLINE {
      const auto spread = hn::MulSub(hn::Set(wide, area), square, hn::Mul(sum, sum));
      return hn::DemoteTo(half, hn::Div(hn::Set(wide, 1), hn::Sqrt(spread)));
    };
    const auto norms =
        hn::Combine(d, factor(hn::PromoteUpperTo(wide, sums), hn::PromoteUpperTo(wide, squares)),
                    factor(hn::PromoteLowerTo(wide, sums), hn::PromoteLowerTo(wide, squares)));
    hn::Store(hn::BitCast(Tag<i32>(), norms), Tag<i32>(), window + layout_.offset(0, 0, kSquares));
    return hn::BitsFromMask(d, hn::Lt(norms, hn::Set(d, static_cast<f32>(0.1 / area))));
  }

  void runFirstStage() {
    u32 carry = 0;
    int expected = 0;
    std::erase_if(list_, [](const Windows& windows) { return windows.alive == 0; });
    runStage(0, [&](Windows& windows, u32 passed) {
      if (windows.place != expected) carry = 0;
      expected = windows.place + kLanes;
      windows.alive &= passed & ~skippedAfter(windows.alive & ~passed, carry);
    });
  }

  // Calls `settle(windows, passed)` on each entry of the list, in order.
  void runStage(size_t stage, auto&& settle) {
    const auto run = [&]<size_t N>(Windows* windows) {
      const Tag<i32> d;
      Ints scores[N];
      score(stage, windows, scores);
      const auto threshold = hn::Set(d, cascade_.stages[stage].threshold);
      for (size_t n = 0; n < N; n++) {
        settle(windows[n], hn::BitsFromMask(d, hn::Ge(scores[n], threshold)));
      }
    };
    size_t i = 0;
    for (; i + kVectorsAtOnce <= list_.size(); i += kVectorsAtOnce) {
      run.template operator()<kVectorsAtOnce>(&list_[i]);
    }
    for (; i < list_.size(); i++) run.template operator()<1>(&list_[i]);
  }

  template <size_t N>
  void score(size_t stage, const Windows* windows, Ints (&scores)[N]) const {
    const int begin = stage == 0 ? 0 : cascade_.stages[stage - 1].end;
    const int end = cascade_.stages[stage].end;
    if (cascade_.stages[stage].branches) addVotes<true>(begin, end, windows, scores);
    else addVotes<false>(begin, end, windows, scores);
  }

  template <bool kBranches, size_t N>
  HWY_NOINLINE void addVotes(int begin, int end, const Windows* windows, Ints (&scores)[N]) const {
    const Tag<i32> d;
    const i32* places[N];
    Ints norms[N], sums[N], current[N];
    unrolled<N>([&](size_t n) CV_INLINE {
      places[n] = &band_[windows[n].place];
      norms[n] = Feature::kNormalised ? hn::LoadU(d, places[n] + layout_.offset(0, 0, kSquares))
                                      : hn::Zero(d);
      sums[n] = hn::Zero(d);
      current[n] = hn::Set(d, begin);
    });
    for (int i = begin; i < end; i++) {
      const Node& node = cascade_.nodes[i];
      IntMask left[N];
      Feature::goLeft(node, cascade_.corners + size_t{Feature::kCorners} * i, places, norms, left);
      unrolled<N>([&](size_t n) CV_INLINE {
        const auto side = [&](const i32(&both)[2]) CV_INLINE {
          return hn::IfThenElse(left[n], hn::Set(d, both[0]), hn::Set(d, both[1]));
        };
        if constexpr (kBranches) {
          const auto isHere = hn::Eq(current[n], hn::Set(d, i));
          sums[n] = hn::Add(sums[n], hn::IfThenElseZero(isHere, side(node.votes)));
          current[n] = hn::IfThenElse(isHere, side(node.next), current[n]);
        } else {
          sums[n] = hn::Add(sums[n], side(node.votes));
        }
      });
    }
    unrolled<N>([&](size_t n) CV_INLINE { scores[n] = sums[n]; });
  }

  void report(const Windows& windows, int firstRow, std::vector<i32>& found) const {
    Ints scores[1];
    score(cascade_.stages.size() - 1, &windows, scores);
    i32 lanes[kLanes];
    hn::StoreU(scores[0], Tag<i32>(), lanes);
    const int x = windows.place % layout_.windowStride();
    const int y = windows.place / layout_.windowStride() + firstRow;
    for (int lane = 0; lane < kLanes; lane++) {
      if (!(windows.alive >> lane & 1)) continue;
      found.insert(found.end(), {(x + lane) * layout_.step, y * layout_.step, lanes[lane]});
    }
  }

  const Cascade& cascade_;
  const BandLayout layout_;
  const int windowsPerRow_;
  Scratch<i32> band_;
  std::vector<Windows> list_;
};

template <class Row>
std::span<const Row> rowsOf(const Input& matrix) {
  require(matrix.is<i32>(1) && matrix.packed() && matrix.rowBytes() == sizeof(Row),
          "a table of the cascade has the wrong shape");
  return {matrix.row<Row>(0), static_cast<size_t>(matrix.rows)};
}

// Gives x, y and score for each window that passes, in reading order. `squares` makes it a cascade
// of Haar features, and `tilted` is for those that have tilted ones.
std::vector<i32> scanCascade(Input sums, Input squares, Input tilted, Input stages, Input nodes,
                             Input corners, int width, int height, int step) {
  const bool isHaar = !squares.empty();
  const Input tables[kTableCount] = {sums, squares, tilted};
  const int tableCount = !isHaar ? 1 : tilted.empty() ? 2 : 3;
  for (int i = 0; i < tableCount; i++) {
    require(tables[i].is<i32>(1) && sameSize(tables[i], sums), "the integrals must match");
  }
  require(width >= 3 && width < sums.cols && height >= 3 && height < sums.rows, "no window fits");
  require(step == 1 || step == 2, "the step must be 1 or 2");
  require(3 * (sums.cols + 128.0) * (height + 2.0 * kWindowRowsPerBand) < 1 << 30, "too wide");
  require(corners.is<i32>(1) && corners.packed() && corners.rows == nodes.rows &&
              corners.cols == (isHaar ? Haar::kCorners : Lbp::kCorners),
          "each node needs its corners");
  require(!stages.empty(), "a cascade needs a stage");
  for (const Stage& stage : rowsOf<Stage>(stages)) {
    require(stage.end >= 0 && stage.end <= nodes.rows, "a stage lies outside the nodes");
  }

  // The spare vector keeps one row's windows from being grouped with the next one's.
  const BandLayout layout{step, roundUp(divideUp(sums.cols, step), kLanes) + kLanes, tableCount};
  const Scratch<i32> offsets = layout.offsets(corners, width, height);
  const Cascade cascade{rowsOf<Stage>(stages), rowsOf<Node>(nodes).data(), offsets.data(), width,
                        height};
  const int cols = divideUp(sums.cols - width, step);
  const int rows = divideUp(sums.rows - height, step);
  std::vector<std::vector<i32>> found(divideUp(rows, kWindowRowsPerBand));
  parallelFor(
      static_cast<int>(found.size()), 800.0 * cols * kWindowRowsPerBand, [&](int begin, int end) {
        const auto scanWith = [&](auto scanner) {
          for (int band = begin; band < end; band++) {
            const int top = band * kWindowRowsPerBand;
            scanner.scan(tables, top, std::min(kWindowRowsPerBand, rows - top), found[band]);
          }
        };
        if (isHaar) scanWith(BandScanner<Haar>(cascade, layout, cols));
        else scanWith(BandScanner<Lbp>(cascade, layout, cols));
      });
  std::vector<i32> all;
  for (const auto& part : found) all.insert(all.end(), part.begin(), part.end());
  return all;
}

CV_KERNEL(scanCascade);

}  // namespace
}  // namespace cv
