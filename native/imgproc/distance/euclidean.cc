// The exact Euclidean distance transform: distances within each column, then along each row the
// least of (x − column)² + (that column's distance)².
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

using D = Tag<f32>;
constexpr f32 kInfinity = std::numeric_limits<f32>::infinity();

void measureColumns(const Input& src, const Output& dst, size_t first, size_t count) {
  const D d;
  const auto one = hn::Set(d, 1);
  for (int y = 0; y < src.rows; y++) {
    const u8* const from = src.row<u8>(y) + first;
    const f32* const above = dst.row<f32>(std::max(y - 1, 0)) + first;
    f32* const to = dst.row<f32>(y) + first;
    forEachVector(d, count, [&](size_t x, auto lanes) CV_INLINE {
      const auto distance = y > 0 ? hn::Add(lanes.load(d, above + x), one) : hn::Inf(d);
      const auto isSource = hn::Eq(lanes.load(d, from + x), hn::Zero(d));
      lanes.store(hn::IfThenZeroElse(isSource, distance), to + x);
    });
  }
  for (int y = src.rows - 2; y >= 0; y--) {
    const f32* const below = dst.row<f32>(y + 1) + first;
    f32* const to = dst.row<f32>(y) + first;
    forEachVector(d, count, [&](size_t x, auto lanes) CV_INLINE {
      lanes.store(hn::Min(lanes.load(d, to + x), hn::Add(lanes.load(d, below + x), one)), to + x);
    });
  }
}

// Two ways to the same squared distances of a row.
class RowSolver {
 public:
  explicit RowSolver(int cols)
      : cols_(cols),
        padded_(u64{2 * kMaxReach + hn::MaxLanes(D{})} + cols, kInfinity),
        squares_(cols),
        parabolas_(cols) {}

  void solve(f32* row) {
    // Neighbouring rows are alike, so a search that was too long is not tried again at once.
    constexpr int kRest = 16;
    if (resting_ > 0 || !searchNearby(row)) {
      resting_ = resting_ > 0 ? resting_ - 1 : kRest;
      followEnvelope(row);
    }
    const D d;
    forEachVector(d, cols_, [&](size_t x, auto lanes) CV_INLINE {
      lanes.store(hn::Sqrt(lanes.load(d, &squares_[x])), row + x);
    });
  }

 private:
  static constexpr int kMaxReach = 256;

  // Tries columns further and further to each side, for a vector of pixels at once. It gives up
  // where distances are so long that the envelope is faster.
  bool searchNearby(const f32* row) {
    constexpr int kStride = 4;
    const D d;
    f32* const heights = &padded_[kMaxReach];
    forEachVector(d, cols_, [&](size_t x, auto lanes) CV_INLINE {
      const auto distance = lanes.load(d, row + x);
      lanes.store(hn::Mul(distance, distance), heights + x);
    });
    i64 budget = 4 * i64{cols_};
    for (int x = 0; x < cols_; x += hn::Lanes(d)) {
      auto best = hn::IfThenElseZero(hn::FirstN(d, cols_ - x), hn::LoadU(d, heights + x));
      for (int reach = 1; !hn::AllTrue(d, hn::Le(best, hn::Set(d, reach * reach)));) {
        if (reach > kMaxReach || (budget -= kStride) < 0) return false;
        unrolled<kStride>([&](size_t) CV_INLINE {
          const auto height =
              hn::Min(hn::LoadU(d, heights + x - reach), hn::LoadU(d, heights + x + reach));
          best = hn::Min(best, hn::Add(height, hn::Set(d, reach * reach)));
          reach++;
        });
      }
      hn::Store(best, d, &squares_[x]);
    }
    return true;
  }

  // Felzenszwalb and Huttenlocher, "Distance transforms of sampled functions", 2012.
  void followEnvelope(const f32* row) {
    int count = 0;
    for (int x = 0; x < cols_; x++) {
      if (row[x] == kInfinity) continue;
      const Parabola added{f64(x), f64(row[x]) * row[x] + f64(x) * x};
      for (; count >= 2; count--) {
        const Parabola& a = parabolas_[count - 2];
        const Parabola& b = parabolas_[count - 1];
        if ((added.atZero - b.atZero) * (b.x - a.x) > (b.atZero - a.atZero) * (added.x - b.x))
          break;
      }
      parabolas_[count++] = added;
    }
    int x = 0;
    for (int i = 0; i < count; i++) {
      const Parabola& lowest = parabolas_[i];
      f64 end = cols_;
      if (i + 1 < count) {
        const Parabola& next = parabolas_[i + 1];
        end = std::min(end, (next.atZero - lowest.atZero) / (2 * (next.x - lowest.x)));
      }
      for (; x < end; x++) squares_[x] = lowest.atZero + x * (x - 2 * lowest.x);
    }
    std::fill(&squares_[x], squares_.end(), kInfinity);
  }

  struct Parabola {
    f64 x;
    f64 atZero;
  };

  const int cols_;
  Scratch<f32> padded_;
  Scratch<f32> squares_;
  Scratch<Parabola> parabolas_;
  int resting_ = 0;
};

void euclideanDistance(Input src, Output dst) {
  require(src.is<u8>(1) && dst.is<f32>(1) && sameSize(src, dst), "needs CV_8UC1 and CV_32FC1");
  require(std::max(src.rows, src.cols) <= 1 << 24, "the image is too large");
  constexpr size_t kStrip = 256;
  const size_t cols = src.cols;
  parallelFor(divideUp(cols, kStrip), 12.0 * kStrip * src.rows, [&](size_t begin, size_t end) {
    measureColumns(src, dst, begin * kStrip, std::min(end * kStrip, cols) - begin * kStrip);
  });
  parallelFor(src.rows, 50.0 * cols, [&](int begin, int end) {
    RowSolver solver(cols);
    for (int y = begin; y < end; y++) solver.solve(dst.row<f32>(y));
  });
}

CV_KERNEL(euclideanDistance);

}  // namespace
}  // namespace cv
