// Semi-global matching: Hirschmüller, "Stereo processing by semiglobal matching and mutual
// information", 2008. Rows are taken a batch at a time. Within a batch the paths of one direction
// are independent of each other, so threads share them out without changing the result.
#include <vector>

#include "calib3d/block-matching/block_costs.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

// OpenCV's StereoSGBM::MODE_* values.
enum Mode { kFivePaths, kEightPaths, kThreePaths, kFourPaths };

constexpr int kBatchRows = 16;
constexpr int kTileWidth = BlockCosts::kTileWidth;

using Costs = hn::Vec<Tag<u16>>;

struct Penalties {
  u16 step;  // P1
  u16 jump;  // P2
};

// Takes a path one pixel on, and adds it to that pixel's `sums` or, if kIsFirst,
// starts them. `least` is the least of `path`, and the new one is returned.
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
  return hn::MinOfLanes(d, lowest);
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

  // Takes the paths from `begin` to `end` through a batch.
  template <bool kIsFirst>
  void cross(const Batch& batch, int begin, int end) const {
    const Tag<u16> d;
    const size_t length = batch.costs.length;
    const Costs step = hn::Set(d, batch.penalties.step);
    const Costs jump = hn::Set(d, batch.penalties.jump);
    const int width = width_;
    const int entrance = dx_ > 0 ? 0 : dx_ < 0 ? width - 1 : -1;
    for (int i = 0; i < batch.bottom - batch.top; i++) {
      const int y = dy_ > 0 ? batch.top + i : batch.bottom - 1 - i;
      const u16* const costs = batch.costs.at(y, 0);
      u16* const sums = batch.sums.at(y, 0);
      u16* path = &costs_[begin * length];
      u16* least = &least_[begin];
      int x = (begin + dx_ * dy_ * y % width + width) % width;
      for (int n = end - begin; n > 0; n--, path += length, least++) {
        if (x == entrance) [[unlikely]] {
          std::fill_n(path, length, 0);
          *least = 0;
        }
        *least = hn::GetLane(advance<kIsFirst>(path, hn::Set(d, *least), costs + x * length,
                                               sums + x * length, length, step, jump));
        if (++x == width) x = 0;
      }
    }
  }

 private:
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
  for (size_t i = 0; i <= last; i += length) {
    const size_t j = last - i;
    rightLeast = advance<false>(rightward, rightLeast, costs + i, sums + i, length, step, jump);
    leftLeast = advance<false>(leftward, leftLeast, costs + j, sums + j, length, step, jump);
  }
}

// Turns a row of sums into disparities.
class Chooser {
 public:
  Chooser(DisparityRange range, int firstColumn, int cols, int uniquenessRatio, int disp12MaxDiff)
      : range_(range),
        firstColumn_(firstColumn),
        share_(100 - uniquenessRatio),
        check_(cols, disp12MaxDiff) {}

  void choose(const CostRows& rows, int y, i16* disparities) {
    const int width = static_cast<int>(rows.width);
    const size_t length = rows.length;
    const DisparityRange range = range_;
    check_.reset();
    for (int column = width - 1; column >= 0; column--) {
      const u16* const sums = rows.at(y, column);
      const int best = firstIndexOf(sums, length, leastOf(sums, length));
      const int cost = sums[best];
      if (cost == UINT16_MAX) continue;
      if (share_ < 100 && hasRival(sums, range.count, length, best, divideUp(100 * cost, share_))) {
        continue;
      }
      const int x = firstColumn_ + column;
      int disparity = (range.min + best) * kSubpixels;
      check_.claim(x - range.min - best, cost, disparity);
      if (best > 0 && best + 1 < range.count) {
        // The vertex of the parabola through the three best sums.
        const int curve = sums[best - 1] + sums[best + 1] - 2 * cost;
        disparity += ((sums[best - 1] - sums[best + 1]) * kSubpixels + curve) / (2 * curve);
      }
      disparities[x] = static_cast<i16>(disparity);
    }
    for (int x = firstColumn_; x < firstColumn_ + width; x++) {
      const int below = disparities[x] >> kSubpixelBits;
      const int above = (disparities[x] + kSubpixels - 1) >> kSubpixelBits;
      if (check_.contradicts(x - below, below * kSubpixels) &&
          check_.contradicts(x - above, above * kSubpixels)) {
        disparities[x] = range.unmatched();
      }
    }
  }

 private:
  const DisparityRange range_;
  const int firstColumn_;
  const int share_;  // a rival is within this percentage of the best
  CrossCheck check_;
};

// Makes the costs of a batch, and takes the vertical paths and then any others through it.
void crossBatch(BlockCosts& costs, const Batch& batch, const std::vector<Paths>& directions,
                bool startsSums) {
  costs.prepare(batch.top, batch.bottom);
  const int tiles = divideUp(costs.width, kTileWidth);
  const f64 work = 4.0 * kTileWidth * (batch.bottom - batch.top) * costs.length;
  const auto forEachTile = [&](int first, int last, auto&& body) {
    for (int x = first * kTileWidth; x < last * kTileWidth; x += kTileWidth) {
      body(x, std::min(x + kTileWidth, costs.width));
    }
  };
  parallelFor(tiles, 3 * work, [&](int first, int last) {
    const BlockCosts::Workspace workspace(costs);
    forEachTile(first, last, [&](int begin, int end) {
      costs.fill(batch.top, batch.bottom, begin, end, workspace, batch.costs);
      if (startsSums) directions[0].cross<true>(batch, begin, end);
      else directions[0].cross<false>(batch, begin, end);
    });
  });
  for (size_t i = 1; i < directions.size(); i++) {
    parallelFor(tiles, work, [&](int first, int last) {
      forEachTile(first, last,
                  [&](int begin, int end) { directions[i].cross<false>(batch, begin, end); });
    });
  }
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

  const int batchRows = std::min(kBatchRows, left.rows);
  BlockCosts costs(left, right, range, blockSize, cap, batchRows);
  const bool hasDiagonals = mode == kFivePaths || mode == kEightPaths;
  const bool goesUp = mode == kEightPaths || mode == kFourPaths;
  // The upward pass needs every row's sums, but makes the costs again, which halves the memory.
  const size_t width = costs.width;
  const u64 rowSize = static_cast<u64>(width) * costs.length;
  const Scratch<u16> costRows(rowSize * batchRows);
  const Scratch<u16> sumRows(rowSize * (goesUp ? left.rows : batchRows));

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
    std::vector<Paths> directions;
    for (const int dx : {0, 1, -1}) {
      if (dx == 0 || hasDiagonals) directions.emplace_back(dx, dy, costs.width, costs.length);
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
