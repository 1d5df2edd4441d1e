// The schedule of hierarchical belief propagation: Felzenszwalb and Huttenlocher, "Efficient belief
// propagation for early vision", 2006. In each sweep, the nodes on one colour of a chessboard send.
//
// A sweep of one row needs only the sweep before it of the rows on either side. So all sweeps, and
// all levels, move down the image together, and each level holds just `iters` + 2 rows. The result
// is that of sweeping whole images, wherever a band starts.
#pragma once

#include <vector>

#include "calib3d/belief-propagation/data_costs.h"
#include "calib3d/disparity/bands.h"

namespace cv {

// What a node holds for each of its disparities.
enum Plane { kFromLeft, kFromRight, kFromAbove, kFromBelow, kData };
constexpr int kSides = 4;

// The terms of the energy, in the units of messages of type T.
//
// A message is at most `cap` above its least value. So a disparity whose data cost is more than
// four caps above the best can never matter, and costs are cut off at five: no sum exceeds nine
// caps.
template <class T>
struct Terms {
  Terms(int ndisp, f64 dataWeight, f64 maxDiscTerm, f64 discSingleJump) {
    constexpr f64 kShortCap = 2048;
    require(dataWeight >= 0 && maxDiscTerm > 0 && discSingleJump > 0, "a term is out of range");
    const f64 most = std::min(maxDiscTerm, discSingleJump * std::max(ndisp - 1, 1));
    const f64 scale = std::is_integral_v<T> ? kShortCap / most : 1;
    gain = static_cast<f32>(dataWeight * scale);
    cap = saturate<T>(most * scale);
    jump = saturate<T>(std::min(discSingleJump, most) * scale);
    if constexpr (std::is_integral_v<T>) jump = std::max<T>(jump, 1);
  }

  f32 maxData() const { return 5.0f * cap; }

  f32 gain;  // of the data cost
  T jump;    // for each step of disparity between neighbours
  T cap;     // for any number of steps
};

// One level of the hierarchy, within a band.
struct LevelShape {
  int level;
  int cols;
  int begin;  // the rows whose final messages are wanted
  int end;
  int first;  // the rows that those depend on
  int last;
  int ringRows;

  bool holds(int y) const { return y >= first && y < last; }
};

// Level has `start(y, coarser)`, which fills a row; `send(y, firstColumn)`, for every other node of
// a row; and `decide(y, disparities)`.
template <class Level>
class Wavefront {
 public:
  Wavefront(const Output& disparity, int begin, int end, int iters, int levels,
            const auto&... settings)
      : iters_(iters) {
    stages_.reserve(levels);
    for (int level = 0; level < levels; level++) {
      const int first = std::max(begin - iters, 0);
      const int last = std::min(end + iters, ((disparity.rows - 1) >> level) + 1);
      const int cols = ((disparity.cols - 1) >> level) + 1;
      const LevelShape shape{
          level, cols, begin, end, first, last, std::min(iters + 2, last - first)};
      stages_.push_back({shape, first - 1, Level(shape, settings...)});
      begin = first / 2;
      end = divideUp(last, 2);
    }
  }

  // Rows must be asked for in order.
  void decide(int y, i16* disparities) { finish(0, y)->decide(y, disparities); }

 private:
  struct Stage {
    LevelShape shape;
    int front;  // the row that is next to have its first sweep
    Level nodes;
  };

  // Works until row `y` of a level has received its last messages.
  Level* finish(size_t level, int y) {
    if (level == stages_.size()) return nullptr;
    auto& [shape, front, nodes] = stages_[level];
    for (; front <= y + iters_; front++) {
      if (shape.holds(front + 1)) nodes.start(front + 1, finish(level + 1, (front + 1) / 2));
      for (int sweep = 0; sweep < iters_; sweep++) {
        const int row = front - sweep;
        const int reach = iters_ - sweep;
        if (!shape.holds(row) || row < shape.begin - reach || row >= shape.end + reach) continue;
        nodes.send(row, (row + sweep) & 1);
      }
    }
    return &nodes;
  }

  const int iters_;
  std::vector<Stage> stages_;
};

inline void requireSchedule(const Output& disparity, int ndisp, int iters, int levels) {
  require(disparity.is<i16>(1) && !disparity.empty(), "disparity must be CV_16SC1");
  require(ndisp >= 1 && ndisp <= kMaxDisparities, "ndisp is out of range");
  require(iters >= 1 && iters <= 1000, "iters is out of range");
  require(levels >= 1 && levels <= 10, "levels is out of range");
}

// Fills `disparity`, in up to `maxBands` bands. Each Level is made from its shape, the DataCosts
// that `makeCosts` returns for its band, and `settings`.
template <class Level>
void propagate(const Output& disparity, int iters, int levels, int maxBands, const auto& makeCosts,
               const auto&... settings) {
  constexpr f64 kWorkPerSweep = 200;
  const f64 work = kWorkPerSweep * iters * disparity.cols;
  forEachBand(disparity.rows, 4 * iters, work, maxBands, [&](int begin, int end) {
    auto costs = makeCosts();
    Wavefront<Level> wavefront(disparity, begin, end, iters, levels, &costs, settings...);
    for (int y = begin; y < end; y++) wavefront.decide(y, disparity.row<i16>(y));
  });
}

}  // namespace cv
