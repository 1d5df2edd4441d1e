// Moves each corner of a chessboard to the point about which the image looks the same when turned
// half around (Schöps and others, 2020). Blur, glare and a tilt all keep that symmetry.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

constexpr Tag<f32> d;
using V = hn::Vec<Tag<f32>>;

constexpr f32 kNarrowestRadius = 2;
constexpr f32 kWidestRadius = 64;
constexpr int kMostSteps = 20;
constexpr f32 kSettled = 0.003;  // pixels
// The asymmetry of noise, and of whatever has no centre to be found.
constexpr f32 kLost = 1;
constexpr f32 kGood = 0.03;

// The window and its margin are one flat array, so that turning it is reading it backwards.
class Centring {
 public:
  Centring(const Input& image, f32 radius)
      : image_(image),
        radius_(radius),
        half_(static_cast<int>(radius) + 1),
        stride_(2 * half_ + 2),
        middle_(half_ * stride_ + half_),
        xs_(middle_ + kMaxVectorBytes, kWidestRadius),
        ys_(xs_.size(), 0),
        pixels_(stride_ * stride_ + kMaxVectorBytes, 0),
        padded_(pixels_.size() + kMaxVectorBytes, 0),
        sums_(padded_.size(), 0),
        differences_(pixels_.size(), 0) {
    for (int i = 0; i < middle_; i++) {
      xs_[i] = i % stride_ - half_;
      ys_[i] = i / stride_ - half_;
    }
  }

  // Returns the asymmetry that is left, from 0 for a perfect corner to kLost. A window that meets
  // something else, such as a shadow or the board's rim, is narrowed.
  f32 centre(f32& x, f32& y) {
    const f32 room = std::min({x, y, image_.cols - 1 - x, image_.rows - 1 - y});
    if (!(room >= kNarrowestRadius && x + y < 0x1p24f)) return kLost;
    Step best = {x, y, kLost};
    for (f32 radius = std::min(radius_, room); radius >= kNarrowestRadius && best.asymmetry > kGood;
         radius *= 0.6f) {
      const auto consider = [&](Step attempt) {
        if (attempt.asymmetry < best.asymmetry / 2) best = attempt;
      };
      consider(settle<false>(x, y, radius));
      // In a window no wider than the blur, fading light and a shift look alike.
      if (best.asymmetry > kGood && radius >= 2 * kNarrowestRadius)
        consider(settle<true>(x, y, radius));
    }
    x = best.x;
    y = best.y;
    return best.asymmetry;
  }

 private:
  struct Step {
    f32 x, y, asymmetry;
  };

  template <bool kFades>
  Step settle(f32 x, f32 y, f32 radius) {
    Step at = {x, y, kLost};
    for (int i = 0; i < kMostSteps; i++) {
      sampleAround(at.x, at.y);
      const Step step = solve<kFades>(radius);
      at = {at.x + step.x, at.y + step.y, step.asymmetry};
      if (!(std::max(std::abs(at.x - x), std::abs(at.y - y)) < radius)) return {x, y, kLost};
      if (std::abs(step.x) + std::abs(step.y) < kSettled) break;
    }
    return at;
  }

  void copyAround(int centreX, int centreY) {
    const int left = centreX - half_;
    const bool isInside = left >= 0 && left + stride_ <= image_.cols;
    for (int i = 0; i < stride_; i++) {
      const u8* const from = image_.row<u8>(std::clamp(centreY - half_ + i, 0, image_.rows - 1));
      f32* const to = &pixels_[i * stride_];
      if (isInside) {
        forEachVector(d, stride_, [&](size_t x, auto lanes) CV_INLINE {
          hn::StoreU(lanes.load(d, from + left + x), d, to + x);
        });
      } else {
        for (int x = 0; x < stride_; x++) to[x] = from[std::clamp(left + x, 0, image_.cols - 1)];
      }
    }
  }

  // Finds the sum and the difference of each sample and its opposite.
  void sampleAround(f32 x, f32 y) {
    const int column = static_cast<int>(x), row = static_cast<int>(y);
    if (column != column_ || row != row_) copyAround(column_ = column, row_ = row);
    const V right = hn::Set(d, x - column), down = hn::Set(d, y - row);
    const auto across = [&](const f32* from) CV_INLINE {
      const V first = hn::LoadU(d, from);
      return hn::MulAdd(hn::LoadU(d, from + 1) - first, right, first);
    };
    const int lanes = hn::Lanes(d);
    f32* const samples = &padded_[kMaxVectorBytes];
    for (int i = 0; i <= 2 * middle_; i += lanes) {
      const V above = across(&pixels_[i]), below = across(&pixels_[i + stride_]);
      hn::Store(hn::MulAdd(below - above, down, above), d, samples + i);
    }
    for (int i = 0; i < middle_ + stride_; i += lanes) {
      const V here = hn::Load(d, samples + i);
      const V opposite = hn::Reverse(d, hn::LoadU(d, samples + (2 * middle_ - i - lanes + 1)));
      hn::Store(here + opposite, d, &sums_[i]);
      hn::Store(here - opposite, d, &differences_[i]);
    }
  }

  // Gauss–Newton on the differences. Their derivative by the centre is the gradient of the sums,
  // and light that fades across the window adds a multiple of x × sum and of y × sum.
  template <bool kFades>
  Step solve(f32 radius) const {
    constexpr int kFadeX = 0, kByX = 2, kByY = 3, kDifference = 4, kColumns = 5;
    constexpr int kFirst = kFades ? kFadeX : kByX;
    V products[kColumns][kColumns], weights = hn::Zero(d), total = weights, squares = weights;
    for (auto& row : products) std::fill_n(row, +kColumns, hn::Zero(d));
    const V falloff = hn::Set(d, 1 / (radius * radius));
    const V level = hn::Set(d, sums_[middle_]);
    for (int i = stride_; i < middle_; i += hn::Lanes(d)) {
      const auto sumAt = [&](int at) CV_INLINE { return hn::LoadU(d, &sums_[at]); };
      const V x = hn::LoadU(d, &xs_[i]), y = hn::LoadU(d, &ys_[i]), sum = sumAt(i);
      const V weight = hn::ZeroIfNegative(hn::Set(d, 1) - (x * x + y * y) * falloff);
      const V columns[] = {x * sum, y * sum, sumAt(i + 1) - sumAt(i - 1),
                           sumAt(i + stride_) - sumAt(i - stride_), hn::LoadU(d, &differences_[i])};
      unrolled<kColumns>([&](auto r) CV_INLINE {
        const V weighted = weight * columns[r];
        unrolled<r + 1>([&](size_t c) CV_INLINE {
          if (c >= kFirst) products[r][c] = hn::MulAdd(weighted, columns[c], products[r][c]);
        });
      });
      weights = weights + weight;
      total = hn::MulAdd(weight, sum - level, total);
      squares = hn::MulAdd(weight * (sum - level), sum - level, squares);
    }

    f64 m[kColumns][kColumns];
    for (int r = kFirst; r < kColumns; r++) {
      for (int c = kFirst; c <= r; c++) m[r][c] = hn::ReduceSum(d, products[r][c]);
    }
    for (int fade = kFirst; fade < kByX; fade++) {
      for (int r = fade + 1; r < kColumns; r++) {
        for (int c = fade + 1; c <= r; c++) m[r][c] -= m[r][fade] * m[c][fade] / m[fade][fade];
      }
    }
    const f64 xx = m[kByX][kByX], xy = m[kByY][kByX], yy = m[kByY][kByY];
    const f64 determinant = xx * yy - xy * xy;
    // A stripe is symmetric too, about every point along its middle.
    if (!(determinant > 0.004 * (xx + yy) * (xx + yy))) return {0, 0, kLost};
    const f64* const pull = m[kDifference];
    const f64 mean = hn::ReduceSum(d, total) / hn::ReduceSum(d, weights);
    const f64 spread = hn::ReduceSum(d, squares) - mean * hn::ReduceSum(d, total);
    return {static_cast<f32>(2 * (xy * pull[kByY] - yy * pull[kByX]) / determinant),
            static_cast<f32>(2 * (xy * pull[kByX] - xx * pull[kByY]) / determinant),
            static_cast<f32>(std::min<f64>(kLost, 2 * pull[kDifference] / spread))};
  }

  const Input& image_;
  const f32 radius_;
  const int half_, stride_, middle_;
  Scratch<f32> xs_, ys_;  // from the middle, and out of reach once past it
  Scratch<f32> pixels_;
  Scratch<f32> padded_;  // the samples, after room for a vector that is read backwards
  Scratch<f32> sums_;
  Scratch<f32> differences_;
  int column_ = -1, row_ = -1;
};

// Returns the asymmetry of each corner.
std::vector<f32> centreCorners(Input image, InOut corners, f64 radius) {
  require(image.is<u8>(1), "the image must be grey, in bytes");
  require(corners.is<f32>(2) && corners.cols == 1 && corners.rows > 0, "corners are a column");
  require(radius >= kNarrowestRadius && radius <= kWidestRadius, "the radius is from 2 to 64");
  std::vector<f32> asymmetries(corners.rows);
  parallelFor(corners.rows, 800 * radius * radius, [&](int begin, int end) {
    Centring centring(image, radius);
    for (int i = begin; i < end; i++)
      asymmetries[i] = centring.centre(corners.row<f32>(i)[0], corners.row<f32>(i)[1]);
  });
  return asymmetries;
}

CV_KERNEL(centreCorners);

}  // namespace
}  // namespace cv
