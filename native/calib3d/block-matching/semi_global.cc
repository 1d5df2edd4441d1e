// Semi-global matching: Hirschmüller, "Stereo processing by semiglobal matching and mutual
// information", 2008. Rows are taken a batch at a time. Within a batch the paths of one direction
// are independent of each other, so threads share them out without changing the result.
#include <hwy/cache_control.h>

#include <optional>

#include "calib3d/block-matching/block_costs.h"
#include "runtime/huge_pages.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

// OpenCV's StereoSGBM::MODE_* values.
enum Mode { kFivePaths, kEightPaths, kThreePaths, kFourPaths };

constexpr int kBatchRows = 16;
constexpr int kTileWidth = BlockCosts::kTileWidth;
constexpr int kGroup = Winners<u16>::kGroup;

using Costs = hn::Vec<Tag<u16>>;

struct Penalties {
  u16 step;  // P1
  u16 jump;  // P2
};

// Takes a path one pixel on, and adds it to that pixel's `sums` or, if kIsFirst,
// starts them. `least` is the least of `path`. The new one is the least lane of the result.
template <bool kIsFirst>
HWY_INLINE Costs advance(u16* path, Costs least, const u16* costs, u16* sums, size_t length,
                         Costs step, Costs jump) {
  const Tag<u16> d;
  const Costs most = hn::Set(d, UINT16_MAX);
  Costs lowest = most;
  forEachWithNeighbours(path, length, most, [&](size_t i, Costs own, Costs beside) CV_INLINE {
    const Costs extra = hn::Min(hn::Sub(hn::Min(own, hn::SaturatedAdd(beside, step)), least), jump);
    const Costs next = hn::SaturatedAdd(hn::Load(d, costs + i), extra);
    hn::Store(next, d, path + i);
    hn::Store(kIsFirst ? next : hn::SaturatedAdd(next, hn::Load(d, sums + i)), d, sums + i);
    lowest = hn::Min(lowest, next);
  });
  return lowest;
}

// The rows from `top` to `bottom`, with their costs and the sums of the paths that reach them.
struct Batch {
  int top;
  int bottom;
  CostRows costs;
  CostRows sums;
  Penalties penalties;
};

// All paths that move `dx` columns and `dy` rows at each step. One that leaves the image at a side
// starts afresh at the other, so there are always as many as there are columns.
class Paths {
 public:
  Paths(int dx, int dy, int width, size_t length)
      : dx_(dx),
        dy_(dy),
        width_(width),
        costs_(static_cast<u64>(width) * length, 0),
        least_(width, 0) {}

  // Takes the paths that enter a batch at the columns from `begin` to `end` through it.
  template <bool kIsFirst>
  void cross(const Batch& batch, int begin, int end) const {
    const int firstRow = dy_ > 0 ? batch.top : batch.bottom - 1;
    while (begin < end) {
      const int path = wrap(begin - dx_ * dy_ * firstRow);
      const int count = std::min({end - begin, width_ - path, kGroup});
      crossGroup<kIsFirst>(batch, firstRow, begin, path, count);
      begin += count;
    }
  }

 private:
  int wrap(int x) const { return (x % width_ + width_) % width_; }

  template <bool kIsFirst>
  void crossGroup(const Batch& batch, int firstRow, int firstColumn, int firstPath,
                  int count) const {
    const Tag<u16> d;
    const size_t length = batch.costs.length;
    const Costs step = hn::Set(d, batch.penalties.step);
    const Costs jump = hn::Set(d, batch.penalties.jump);
    const int width = width_;
    const int entrance = dx_ > 0 ? 0 : dx_ < 0 ? width - 1 : -1;
    HWY_ALIGN u16 least[kGroup];
    hn::Store(hn::LoadN(d, &least_[firstPath], count), d, least);
    Costs lowest[kGroup];
    for (int j = count; j < kGroup; j++) lowest[j] = hn::Zero(d);
    for (int i = 0; i < batch.bottom - batch.top; i++) {
      const u16* const costs = batch.costs.at(firstRow + i * dy_, 0);
      u16* const sums = batch.sums.at(firstRow + i * dy_, 0);
      u16* path = &costs_[firstPath * length];
      for (int j = 0, x = wrap(firstColumn + i * dx_); j < count; j++, path += length) {
        if (x == entrance) [[unlikely]] {
          std::fill_n(path, length, 0);
          least[j] = 0;
        }
        lowest[j] = advance<kIsFirst>(path, hn::Set(d, least[j]), costs + x * length,
                                      sums + x * length, length, step, jump);
        if (++x == width) x = 0;
      }
      hn::Store(leastOfEach(lowest), d, least);
    }
    std::copy_n(least, count, &least_[firstPath]);
  }

  int dx_;
  int dy_;
  int width_;
  Scratch<u16> costs_;
  Scratch<u16> least_;
};

// Adds both horizontal paths of a row. Taking them in step hides the latency of each.
void crossRow(const Batch& batch, int y) {
  const Tag<u16> d;
  const size_t length = batch.costs.length;
  const Costs step = hn::Set(d, batch.penalties.step);
  const Costs jump = hn::Set(d, batch.penalties.jump);
  const Scratch<u16> paths(2 * length, 0);
  u16* const rightward = paths.data();
  u16* const leftward = rightward + length;
  const u16* const costs = batch.costs.at(y, 0);
  u16* const sums = batch.sums.at(y, 0);
  Costs rightLeast = hn::Zero(d);
  Costs leftLeast = hn::Zero(d);
  const size_t last = (batch.costs.width - 1) * length;
  const auto take = [&](u16* path, Costs& least, size_t i) CV_INLINE {
    least =
        hn::Set(d, leastLane(advance<false>(path, least, costs + i, sums + i, length, step, jump)));
  };
  // The row is in no near cache until the paths meet, and they wait on every load.
  const size_t ahead = 8 * length;
  for (size_t i = 0; i <= last; i += length) {
    for (size_t j = 0; j < length && 2 * (i + ahead) <= last; j += kMaxVectorBytes / sizeof(u16)) {
      for (const size_t at : {i + ahead + j, last - i - ahead + j}) {
        hwy::Prefetch(costs + at);
        hwy::Prefetch(sums + at);
      }
    }
    take(rightward, rightLeast, i);
    take(leftward, leftLeast, last - i);
  }
}

// Turns a row of sums into disparities.
class Chooser {
 public:
  Chooser(DisparityRange range, int firstColumn, int cols, int uniquenessRatio, int disp12MaxDiff)
      : range_(range),
        firstColumn_(firstColumn),
        share_(100 - uniquenessRatio),
        check_(cols, disp12MaxDiff, true),
        wholes_(cols),
        costs_(cols) {}

  void choose(const CostRows& rows, int y, i16* disparities) {
    const int width = static_cast<int>(rows.width);
    const DisparityRange range = range_;
    const Tag<i32> d;
    // Multiplying by the reciprocal divides exactly, as the dividend is below 2^23.
    const u64 share = share_;
    const u64 reciprocal = divideUp(u64{1} << 32, share);
    const auto rivalBound = [&](u64 cost)
                                CV_INLINE { return (100 * cost + share - 1) * reciprocal >> 32; };
    for (int column = 0; column < width; column += kGroup) {
      const auto write = [&](size_t i, auto lanes, const Matches& matches) CV_INLINE {
        const auto isMatched =
            hn::And(matches.isUnique, hn::Lt(matches.cost, hn::Set(d, UINT16_MAX)));
        const Ints whole =
            hn::ShiftLeft<kSubpixelBits>(hn::Add(matches.index, hn::Set(d, range.min)));
        const Ints unmatched = hn::Set(d, range.unmatched());
        const size_t x = firstColumn_ + column + i;
        lanes.store(hn::IfThenElse(isMatched, hn::Add(whole, vertex(matches)), unmatched),
                    disparities + x);
        lanes.store(whole, &wholes_[x]);
        lanes.store(hn::IfThenElse(isMatched, matches.cost, hn::Set(d, -1)), &costs_[x]);
      };
      const int pixels = std::min(kGroup, width - column);
      forEachMatch(rows.at(y, column), range.count, rows.length, pixels, share < 100, rivalBound,
                   write);
    }
    check_.reset();
    check_.claim(firstColumn_, firstColumn_ + width, wholes_.data(), costs_.data());
    check_.dropDisputed(firstColumn_, firstColumn_ + width, true, range.unmatched(), disparities);
  }

 private:
  // Where the parabola through the three best sums is lowest, in sixteenths from the best.
  static HWY_INLINE Ints vertex(const Matches& matches) {
    const Ints curve =
        hn::Sub(hn::Add(matches.before, matches.after), hn::ShiftLeft<1>(matches.cost));
    const Ints tilt = hn::ShiftLeft<kSubpixelBits>(hn::Sub(matches.before, matches.after));
    return divideLanes(hn::Add(tilt, curve), hn::ShiftLeft<1>(curve));
  }

  const DisparityRange range_;
  const int firstColumn_;
  const int share_;  // a rival is within this percentage of the best
  CrossCheck check_;
  Scratch<i16> wholes_;
  Scratch<i32> costs_;
};

// The paths of a pass down or up the image.
struct Directions {
  Paths vertical;
  std::optional<Paths> rightward;
  std::optional<Paths> leftward;
};

// Makes the costs of a batch, and takes a pass's paths through it. Each thread has a strip, and
// follows each tile's costs with the paths that they complete, while those are in its cache. The
// diagonal paths that leave a strip come afterwards.
void crossBatch(BlockCosts& costs, const Batch& batch, const Directions& paths, bool startsSums) {
  costs.prepare(batch.top, batch.bottom);
  const int drift = batch.bottom - batch.top - 1;
  const int strips = std::clamp(costs.width / kTileWidth, 1, threadCount());
  const auto forEachStrip = [&](f64 workPerRow, auto&& body) {
    const auto edge = [&](i64 i) { return static_cast<int>(costs.width * i / strips); };
    parallelTasks(strips, workPerRow * (drift + 1), [&](int i) { body(edge(i), edge(i + 1)); });
  };
  forEachStrip(20.0 * costs.width * costs.length, [&](int first, int last) {
    const BlockCosts::Workspace workspace(costs);
    for (int begin = first; begin < last; begin += kTileWidth) {
      const int end = std::min(begin + kTileWidth, last);
      costs.fill(batch.top, batch.bottom, begin, end, workspace, batch.costs);
      if (startsSums) paths.vertical.cross<true>(batch, begin, end);
      else paths.vertical.cross<false>(batch, begin, end);
      if (!paths.rightward) continue;
      paths.rightward->cross<false>(batch, std::max(begin - drift, first), end - drift);
      paths.leftward->cross<false>(batch, std::max(begin, first + drift), end);
    }
  });
  if (!paths.rightward) return;
  const f64 work = 4.0 * strips * drift * costs.length;
  forEachStrip(work, [&](int first, int last) {
    paths.rightward->cross<false>(batch, std::max(last - drift, first), last);
  });
  forEachStrip(work, [&](int first, int last) {
    paths.leftward->cross<false>(batch, first, std::min(first + drift, last));
  });
}

// Of equal sums, the smallest disparity wins.
void stereoSemiGlobalMatch(Input left, Input right, Output disparity, int minDisparity,
                           int numDisparities, int blockSize, int p1, int p2, int cap,
                           int uniquenessRatio, int disp12MaxDiff, int mode) {
  require(left.is<u8>(1) || left.is<u8>(3), "left must be grey or BGR");
  require(sameSizeAndType(left, right), "left and right must be alike");
  require(disparity.is<i16>(1) && sameSize(left, disparity), "disparity must match the images");
  require(blockSize % 2 == 1 && blockSize <= 63, "blockSize is out of range");
  require(cap >= 1 && cap <= 127, "cap is out of range");
  require(uniquenessRatio >= 0 && uniquenessRatio < 100, "uniquenessRatio is out of range");
  const DisparityRange range(minDisparity, numDisparities);
  range.clear(disparity);
  if (left.empty() || std::max(range.max() + 1, 0) >= left.cols + std::min(range.min, 0)) return;

  // Taller batches repeat fewer costs and give more threads a row; lower ones stay in the cache.
  const bool isWide = static_cast<i64>(left.cols) * range.count > 128 * 1024;
  const int batchRows =
      std::min(isWide && threadCount() <= 4 ? kBatchRows / 2 : kBatchRows, left.rows);
  BlockCosts costs(left, right, range, blockSize, cap, batchRows);
  const bool hasDiagonals = mode == kFivePaths || mode == kEightPaths;
  const bool goesUp = mode == kEightPaths || mode == kFourPaths;
  // The upward pass needs every row's sums, but makes the costs again, which halves the memory.
  const size_t width = costs.width;
  const u64 rowSize = static_cast<u64>(width) * costs.length;
  const auto costRows = largeScratch<u16>(rowSize * batchRows);
  const auto sumRows = largeScratch<u16>(rowSize * (goesUp ? left.rows : batchRows));

  const auto finish = [&](const Batch& batch) {
    parallelFor(batch.bottom - batch.top, 16.0 * rowSize, [&](int begin, int end) {
      Chooser chooser(range, costs.firstColumn, left.cols, uniquenessRatio, disp12MaxDiff);
      for (int y = batch.top + begin; y < batch.top + end; y++) {
        crossRow(batch, y);
        chooser.choose(batch.sums, y, disparity.row<i16>(y));
      }
    });
  };
  const auto pass = [&](int dy) {
    Directions directions{Paths(0, dy, costs.width, costs.length), {}, {}};
    if (hasDiagonals) {
      directions.rightward.emplace(1, dy, costs.width, costs.length);
      directions.leftward.emplace(-1, dy, costs.width, costs.length);
    }
    const int batches = divideUp(left.rows, batchRows);
    for (int i = 0; i < batches; i++) {
      const int top = (dy > 0 ? i : batches - 1 - i) * batchRows;
      const Batch batch{top,
                        std::min(top + batchRows, left.rows),
                        {costRows.data(), width, costs.length, top},
                        {sumRows.data(), width, costs.length, goesUp ? 0 : top},
                        {saturate<u16>(p1), saturate<u16>(p2)}};
      crossBatch(costs, batch, directions, dy > 0);
      if (dy < 0 || !goesUp) finish(batch);
    }
  };
  pass(1);
  if (goesUp) pass(-1);
}

CV_KERNEL(stereoSemiGlobalMatch);

}  // namespace
}  // namespace cv
