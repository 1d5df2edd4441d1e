// The normal equations of each view of a calibration.
#include "calib3d/camera/sighting.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

constexpr Tag<f64> d;
using V = ExactLens::V;
using Point = ExactLens::Point;

constexpr int kTile = 4;
constexpr int kMostColumns = roundUp(kPoseUnknowns + kIntrinsics + 1, kTile);

// Rows of [J r] for a batch of points, column by column, and the sums of the columns' products.
class Gram {
 public:
  Gram(int columns, f64* sums) : columns_(columns), sums_(sums) {
    std::fill_n(sums, columns * columns, 0);
  }

  HWY_INLINE void add(const Point* columns, size_t count) {
    const auto present = hn::FirstN(d, count);
    for (int c = 0; c < roundUp(columns_, kTile); c++) {
      const Point& both = columns[std::min(c, columns_ - 1)];
      hn::Store(hn::IfThenElseZero(present, both.x), d, rows_[c] + filled_);
      hn::Store(hn::IfThenElseZero(present, both.y), d, rows_[c] + filled_ + hn::Lanes(d));
    }
    filled_ += 2 * hn::Lanes(d);
    if (filled_ == kRows) flush();
  }

  void flush() {
    for (int r = 0; r < columns_; r++) {
      for (int first = 0; first <= r; first += kTile) addTile(r, first);
    }
    filled_ = 0;
  }

 private:
  static constexpr size_t kRows = 128;

  void addTile(int r, int first) {
    V products[kTile];
    for (V& product : products) product = hn::Zero(d);
    for (size_t i = 0; i < filled_; i += hn::Lanes(d)) {
      const V value = hn::Load(d, rows_[r] + i);
      unrolled<kTile>([&](size_t k) CV_INLINE {
        products[k] = hn::MulAdd(value, hn::Load(d, rows_[first + k] + i), products[k]);
      });
    }
    unrolled<kTile>([&](int k) CV_INLINE {
      const int c = first + k;
      if (c > r) return;
      sums_[r * columns_ + c] += hn::ReduceSum(d, products[k]);
      sums_[c * columns_ + r] = sums_[r * columns_ + c];
    });
  }

  const int columns_;
  f64* const sums_;
  size_t filled_ = 0;
  alignas(64) f64 rows_[kMostColumns][kRows];
};

// `points` has five rows: x, y and z on the pattern, and the pixel's u and v. View i has those from
// `starts[i]` to `starts[i + 1]`, and row i of `poses`. Row i of `sums` gets its [J r]ᵀ [J r],
// whose columns are by the pose and the first `count` intrinsics, and then the errors. A point
// behind the camera has an infinite error.
void viewEquations(Input points, Input starts, Input poses, Output sums, Numbers intrinsics,
                   int count) {
  require(count >= 0 && count <= kIntrinsics, "a camera is 18 numbers");
  const int views = poses.rows, columns = kPoseUnknowns + count + 1;
  require(points.is<f64>(1) && points.rows == 5, "points are five rows of doubles");
  require(poses.is<f64>(1) && poses.cols == kPoseValues, "a pose is 12 doubles");
  require(sums.is<f64>(1) && sums.rows == views && sums.cols == columns * columns,
          "one square of sums for each view");
  require(starts.is<i32>(1) && starts.rows == 1 && starts.cols - 1 == views,
          "one start for each view, and an end");
  const i32* const start = starts.row<i32>(0);
  require(start[0] >= 0 && start[views] <= points.cols && std::is_sorted(start, start + views + 1),
          "the views must lie within the points");

  const ExactLens lens(intrinsics);
  const f64 workPerView = 8.0 * columns * columns * points.cols / std::max(views, 1);
  parallelFor(views, workPerView, [&](int begin, int end) {
    for (int view = begin; view < end; view++) {
      Gram gram(columns, sums.row<f64>(view));
      bool isBehind = false;
      for (size_t i = start[view], last = start[view + 1]; i < last; i += hn::Lanes(d)) {
        const size_t lanes = std::min(hn::Lanes(d), last - i);
        const auto load = [&](int r)
                              CV_INLINE { return hn::LoadN(d, points.row<f64>(r) + i, lanes); };
        const Sighting sighting(lens, poses.row<f64>(view), {load(0), load(1), load(2)});
        isBehind |= !hn::AllFalse(d, hn::And(hn::FirstN(d, lanes), sighting.depth <= hn::Zero(d)));
        Point by[kMostColumns];
        sighting.differentiate(by);
        lens.differentiate(sighting.ideal, count, by + kPoseUnknowns);
        by[columns - 1] = {sighting.image.at.x - load(3), sighting.image.at.y - load(4)};
        gram.add(by, lanes);
      }
      gram.flush();
      if (isBehind) sums.row<f64>(view)[sums.cols - 1] = std::numeric_limits<f64>::infinity();
    }
  });
}

CV_KERNEL(viewEquations);

}  // namespace
}  // namespace cv
