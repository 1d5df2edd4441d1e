// One pyramid level of the iterative Lucas–Kanade tracker (Bouguet, 2001).
//
// A step needs the sum of (next − previous) × gradient over the window. Bilinear sampling is
// linear, so that is a blend of four sums at whole-pixel shifts. These are exact integers, and
// serve every step that stays within the same pixel.
#include <array>
#include <cfloat>

#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

constexpr int kLanes = hn::MaxLanes(Tag<i16>());
constexpr int kWeightBits = 14;
constexpr int kLevelBits = 5;           // Scharr's kernel gives 32 times the gradient
constexpr f64 kUnit = 1.0 / (1 << 20);  // of the sums, as in OpenCV, whose thresholds depend on it
// The most products of a byte and a gradient whose sum always fits 32 bits.
constexpr int kMaxProducts = 2048;
// The images come with a border of the window's size and this much more on each side, and with
// kOverread columns after it on the right.
constexpr int kMargin = 2;
constexpr int kOverread = 64;

using Shorts = hn::Vec<Tag<i16>>;
using Ints = hn::Vec<Tag<i32>>;

struct Pair {
  f64 x = 0;
  f64 y = 0;
};

HWY_INLINE Shorts loadBytes(const u8* from) {
  return hn::PromoteTo(Tag<i16>(), hn::LoadU(hn::Rebind<u8, Tag<i16>>(), from));
}

// Adds the products of neighbouring lanes.
HWY_INLINE Ints addProducts(Ints sum, Shorts a, Shorts b) {
  return hn::Add(sum, hn::WidenMulPairwiseAdd(Tag<i32>(), a, b));
}

// Where a window's corner lies: a whole pixel, and the weights of the four pixels from there.
struct Place {
  int x;
  int y;
  std::array<int, 4> weights;

  Place(f32 left, f32 top)
      : x(static_cast<int>(std::floor(left))), y(static_cast<int>(std::floor(top))) {
    const f32 a = left - x, b = top - y;
    const auto fixed = [](f32 share) {
      return static_cast<int>(std::nearbyint(share * (1 << kWeightBits)));
    };
    weights = {fixed((1 - a) * (1 - b)), fixed(a * (1 - b)), fixed((1 - a) * b), 0};
    weights[3] = (1 << kWeightBits) - weights[0] - weights[1] - weights[2];
  }

  Pair blend(const std::array<Pair, 4>& corners) const {
    Pair sum;
    for (int i = 0; i < 4; i++) {
      sum.x += weights[i] * corners[i].x;
      sum.y += weights[i] * corners[i].y;
    }
    return sum;
  }
};

// Bilinear interpolation down a column of vectors, which drops kShift bits.
template <int kShift>
class Sampler {
 public:
  HWY_INLINE Sampler(const Place& place, Shorts left, Shorts right)
      : upper_(pairOf(place.weights[0], place.weights[1])),
        lower_(pairOf(place.weights[2], place.weights[3])) {
    next(left, right);
  }

  // Takes the next row, and gives the samples between it and the one before.
  HWY_INLINE Shorts next(Shorts left, Shorts right) {
    const Tag<i16> d;
    const Shorts pairs[] = {hn::InterleaveLower(d, left, right),
                            hn::InterleaveUpper(d, left, right)};
    Ints samples[2];
    unrolled<2>([&](size_t i) CV_INLINE {
      samples[i] = hn::ShiftRight<kShift>(addProducts(begun_[i], pairs[i], lower_));
      begun_[i] = addProducts(hn::Set(Tag<i32>(), 1 << (kShift - 1)), pairs[i], upper_);
    });
    // x86 packs within the same blocks that it interleaves in, which restores the order.
    if constexpr (HWY_ARCH_X86) return hn::ReorderDemote2To(d, samples[0], samples[1]);
    else return hn::OrderedDemote2To(d, samples[0], samples[1]);
  }

 private:
  static HWY_INLINE Shorts pairOf(int even, int odd) {
    return hn::OddEven(hn::Set(Tag<i16>(), odd), hn::Set(Tag<i16>(), even));
  }

  const Shorts upper_;
  const Shorts lower_;
  Ints begun_[2] = {hn::Zero(Tag<i32>()), hn::Zero(Tag<i32>())};
};

// The sums of products of a window's gradients.
struct Tensor {
  f64 xx;
  f64 xy;
  f64 yy;
};

// The window around one point, and its gradients. Lanes past its width hold zeros.
class Window {
 public:
  Window(const Input& image, int width, int height)
      : width_(width),
        height_(height),
        channels_(image.channels),
        length_(width * channels_),
        pitch_(roundUp(length_, kLanes)),
        wholePitch_(roundUp(length_ + channels_, kLanes)),
        cols_(image.cols - 2 * (width + kMargin) - kOverread),
        rows_(image.rows - 2 * (height + kMargin)),
        whole_(2 * wholePitch_ * (height + 1), 0),
        gradients_(2 * pitch_ * height) {}

  // Whether a window with this corner touches the image. NaN does not.
  bool overlaps(f32 left, f32 top) const {
    return left >= -width_ && left < f64(cols_) && top >= -height_ && top < f64(rows_);
  }

  Tensor sampleGradients(const Input& image, const Place& place) {
    differentiate(image, place);
    const Tag<i16> d;
    const Tag<f32> floats;
    const size_t wholePitch = wholePitch_, pitch = pitch_;
    const int channels = channels_;
    auto xx = hn::Zero(floats), xy = xx, yy = xx;
    const auto add = [&](auto& sum, Shorts a, Shorts b) CV_INLINE {
      sum = hn::Add(sum, hn::ConvertTo(floats, hn::WidenMulPairwiseAdd(Tag<i32>(), a, b)));
    };
    for (int i = 0; i < length_; i += kLanes) {
      const auto isInside = hn::FirstN(d, length_ - i);
      const i16* from = &whole_[i];
      i16* to = &gradients_[i];
      const auto at = [&](size_t offset) CV_INLINE { return hn::LoadU(d, from + offset); };
      Sampler<kWeightBits> alongX(place, at(0), at(channels));
      Sampler<kWeightBits> alongY(place, at(wholePitch), at(wholePitch + channels));
      for (int y = height_; y > 0; y--, to += 2 * pitch) {
        from += 2 * wholePitch;
        const Shorts dx = hn::IfThenElseZero(isInside, alongX.next(at(0), at(channels)));
        const Shorts dy =
            hn::IfThenElseZero(isInside, alongY.next(at(wholePitch), at(wholePitch + channels)));
        hn::Store(dx, d, to);
        hn::Store(dy, d, to + pitch);
        add(xx, dx, dx);
        add(xy, dx, dy);
        add(yy, dy, dy);
      }
    }
    const auto total = [&](auto sum) CV_INLINE { return hn::ReduceSum(floats, sum) * kUnit; };
    return {total(xx), total(xy), total(yy)};
  }

  // The sums of pixel × gradient with the window at each of the four pixels of `place`.
  std::array<Pair, 4> correlate(const Input& image, const Place& place) const {
    const Tag<i16> d;
    const size_t pitch = pitch_, step = image.step;
    const int channels = channels_;
    const int rowsAtOnce = kMaxProducts / length_;
    std::array<Pair, 4> totals;
    for (int top = 0; top < height_; top += rowsAtOnce) {
      Ints sums[8];
      unrolled<8>([&](size_t k) CV_INLINE { sums[k] = hn::Zero(Tag<i32>()); });
      for (int i = 0; i < length_; i += kLanes) {
        const u8* from = pixel(image, place.x, place.y + top) + i;
        const i16* gradients = &gradients_[2 * pitch * top + i];
        Shorts corners[4] = {hn::Zero(d), hn::Zero(d), loadBytes(from), loadBytes(from + channels)};
        for (int y = std::min(rowsAtOnce, height_ - top); y > 0; y--, gradients += 2 * pitch) {
          from += step;
          corners[0] = std::exchange(corners[2], loadBytes(from));
          corners[1] = std::exchange(corners[3], loadBytes(from + channels));
          unrolled<8>([&](size_t k) CV_INLINE {
            sums[k] = addProducts(sums[k], corners[k / 2], hn::Load(d, gradients + k % 2 * pitch));
          });
        }
      }
      unrolled<4>([&](size_t k) CV_INLINE {
        totals[k].x += hn::ReduceSum(Tag<i32>(), sums[2 * k]);
        totals[k].y += hn::ReduceSum(Tag<i32>(), sums[2 * k + 1]);
      });
    }
    return totals;
  }

  f32 meanDifference(const Input& first, const Place& from, const Input& second,
                     const Place& to) const {
    const Tag<i16> d;
    const int channels = channels_;
    f64 total = 0;
    for (int i = 0; i < length_; i += kLanes) {
      const Shorts counts = hn::IfThenElseZero(hn::FirstN(d, length_ - i), hn::Set(d, 1));
      const u8* a = pixel(first, from.x, from.y) + i;
      const u8* b = pixel(second, to.x, to.y) + i;
      Sampler<kWeightBits - kLevelBits> before(from, loadBytes(a), loadBytes(a + channels));
      Sampler<kWeightBits - kLevelBits> after(to, loadBytes(b), loadBytes(b + channels));
      Ints sum = hn::Zero(Tag<i32>());
      for (int y = 0; y < height_; y++) {
        a += first.step;
        b += second.step;
        const Shorts change = hn::Sub(after.next(loadBytes(b), loadBytes(b + channels)),
                                      before.next(loadBytes(a), loadBytes(a + channels)));
        sum = addProducts(sum, hn::Abs(change), counts);
      }
      total += hn::ReduceSum(Tag<i32>(), sum);
    }
    return static_cast<f32>(total / (length_ * height_ << kLevelBits));
  }

 private:
  const u8* pixel(const Input& image, int x, int y) const {
    return image.row<u8>(y + height_ + kMargin) + ptrdiff_t{channels_} * (x + width_ + kMargin);
  }

  // Scharr's derivatives at the whole pixels under the window; outside the image they are zero.
  void differentiate(const Input& image, const Place& place) {
    const Tag<i16> d;
    const size_t pitch = wholePitch_, step = image.step;
    const int channels = channels_;
    const auto smooth = [&](Shorts before, Shorts middle, Shorts after) CV_INLINE {
      return hn::MulAdd(hn::Add(before, after), hn::Set(d, 3), hn::Mul(middle, hn::Set(d, 10)));
    };
    const auto before = [&](int x, int i) CV_INLINE {
      return hn::FirstN(d, std::clamp<i64>((i64{x} - place.x) * channels - i, 0, kLanes));
    };
    for (int i = 0; i < length_ + channels; i += kLanes) {
      const auto isInside = hn::AndNot(before(0, i), before(cols_, i));
      const u8* from = pixel(image, place.x, place.y - 1) + i;
      Shorts slopes[3], means[3];
      const auto readRow = [&](int k) CV_INLINE {
        const Shorts left = loadBytes(from - channels), right = loadBytes(from + channels);
        slopes[k] = hn::Sub(right, left);
        means[k] = smooth(left, loadBytes(from), right);
        from += step;
      };
      readRow(0);
      readRow(1);
      i16* to = &whole_[i];
      for (int y = height_; y >= 0; y--, to += 2 * pitch) {
        readRow(2);
        hn::Store(hn::IfThenElseZero(isInside, smooth(slopes[0], slopes[1], slopes[2])), d, to);
        hn::Store(hn::IfThenElseZero(isInside, hn::Sub(means[2], means[0])), d, to + pitch);
        slopes[0] = std::exchange(slopes[1], slopes[2]);
        means[0] = std::exchange(means[1], means[2]);
      }
    }
    const auto clearRows = [&](int begin, int end) {
      if (begin < end) std::fill(&whole_[2 * pitch * begin], &whole_[2 * pitch * end], 0);
    };
    clearRows(0, -place.y);
    clearRows(rows_ - place.y, height_ + 1);
  }

  const int width_;
  const int height_;
  const int channels_;
  const int length_;
  const int pitch_;
  const int wholePitch_;
  const int cols_;  // of the image within its border
  const int rows_;
  // In both, a row of x derivatives comes before its row of y derivatives.
  Scratch<i16> whole_;
  Scratch<i16> gradients_;
};

struct Limits {
  int steps;
  f64 epsilon;
  f64 minEigenvalue;
};

// Moves the corner (x, y) until the window matches. False if it leaves the image.
bool converge(const Window& window, const Input& next, const Tensor& tensor, Pair target,
              const Limits& limits, f32& x, f32& y) {
  constexpr f64 kScale = kUnit / (1 << (kWeightBits - kLevelBits));
  const f64 scale = kScale / (tensor.xx * tensor.yy - tensor.xy * tensor.xy);
  std::array<Pair, 4> corners;
  int knownX = 0, knownY = 0;
  Pair last;
  for (int i = 0; i < limits.steps; i++) {
    if (!window.overlaps(x, y)) return false;
    const Place place(x, y);
    if (i == 0 || place.x != knownX || place.y != knownY) corners = window.correlate(next, place);
    knownX = place.x;
    knownY = place.y;
    const Pair sum = place.blend(corners);
    const Pair excess{sum.x - target.x, sum.y - target.y};
    const Pair step{(tensor.xy * excess.y - tensor.yy * excess.x) * scale,
                    (tensor.xy * excess.x - tensor.xx * excess.y) * scale};
    const bool isShort = step.x * step.x + step.y * step.y <= limits.epsilon * limits.epsilon;
    // A step that undoes the last one has the answer half way along it.
    const bool swings =
        i > 0 && !isShort && std::abs(step.x + last.x) < 0.01 && std::abs(step.y + last.y) < 0.01;
    x += static_cast<f32>(swings ? step.x / 2 : step.x);
    y += static_cast<f32>(swings ? step.y / 2 : step.y);
    if (isShort || swings) break;
    last = step;
  }
  return true;
}

// Refines `to`, the guesses for `from`. Both are in pixels of level 0, of which one here spans
// 2^level. The errors are the smaller eigenvalues or, if `differences`, the mean differences.
void lucasKanadeLevel(Input previous, Input next, Input from, InOut to, Output status,
                      Output errors, int level, int width, int height, int steps, f64 epsilon,
                      f64 minEigenvalue, bool differences) {
  require(previous.depth == Depth::U8 && previous.channels <= 4 && sameSizeAndType(previous, next),
          "the images must match");
  require(std::min(width, height) >= 1 && std::max(width, height) <= kMaxProducts / 4,
          "no such window");
  require(
      previous.cols > 2 * (width + kMargin) + kOverread && previous.rows > 2 * (height + kMargin),
      "the images need their borders");
  require(from.is<f32>(2) && from.cols == 1 && sameSizeAndType(from, to) && status.is<u8>(1) &&
              errors.is<f32>(1) && sameSize(from, status) && sameSize(from, errors),
          "the lists must match");
  require(level >= 0 && level < 31, "no such level");
  const f32 zoom = static_cast<f32>(1 << level);
  const f32 halfX = (width - 1) / 2.0f, halfY = (height - 1) / 2.0f;
  const Limits limits{steps, epsilon, minEigenvalue};

  const auto track = [&](Window& window, const f32* start, f32* end, f32& error) {
    error = 0;
    const f32 left = start[0] / zoom - halfX, top = start[1] / zoom - halfY;
    if (!window.overlaps(left, top)) return false;
    const Place place(left, top);
    const Tensor tensor = window.sampleGradients(previous, place);
    const auto [xx, xy, yy] = tensor;
    const f64 gap = std::sqrt((xx - yy) * (xx - yy) + 4 * xy * xy);
    const f64 eigenvalue = (xx + yy - gap) / (2 * width * height);
    if (!differences) error = static_cast<f32>(eigenvalue);
    if (eigenvalue < minEigenvalue || xx * yy - xy * xy < FLT_EPSILON) return false;

    f32 x = end[0] / zoom - halfX, y = end[1] / zoom - halfY;
    const Pair target = place.blend(window.correlate(previous, place));
    const bool stayed = converge(window, next, tensor, target, limits, x, y);
    end[0] = (x + halfX) * zoom;
    end[1] = (y + halfY) * zoom;
    if (!stayed || !window.overlaps(x, y)) return false;
    if (differences) error = window.meanDifference(previous, place, next, Place(x, y));
    return true;
  };
  parallelFor(from.rows, 40.0 * width * height * previous.channels, [&](int begin, int end) {
    Window window(previous, width, height);
    for (int i = begin; i < end; i++) {
      *status.row<u8>(i) = track(window, from.row<f32>(i), to.row<f32>(i), *errors.row<f32>(i));
    }
  });
}

CV_KERNEL(lucasKanadeLevel);

}  // namespace
}  // namespace cv
