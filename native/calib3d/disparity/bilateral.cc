// Moves the edges of a disparity map to those of its image: Yang, Wang and Ahuja,
// "A constant-space belief propagation algorithm for stereo matching", 2010.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

// One channel of an image, with its edges repeated `margin` times.
template <class T>
class PaddedPlane {
 public:
  PaddedPlane() = default;
  PaddedPlane(int rows, int cols, int margin)
      : rows_(rows),
        cols_(cols),
        margin_(margin),
        pitch_(cols + 2 * margin + kMaxVectorBytes),
        values_(static_cast<u64>(rows) * pitch_) {}

  T* row(int y) const { return &values_[std::clamp(y, 0, rows_ - 1) * pitch_ + margin_]; }

  void repeatEdges(int y) const {
    T* const values = row(y);
    std::fill(values - margin_, values, values[0]);
    std::fill(values + cols_, values - margin_ + pitch_, values[cols_ - 1]);
  }

 private:
  int rows_ = 0;
  int cols_ = 0;
  int margin_ = 0;
  size_t pitch_ = 0;
  Scratch<T> values_;
};

template <int kChannels>
class EdgeRefiner {
 public:
  EdgeRefiner(const Input& image, int radius, int edgeStep, int maxStep, f64 sigmaRange)
      : cols_(image.cols),
        radius_(radius),
        edgeStep_(edgeStep),
        maxStep_(maxStep),
        nearness_((2 * radius + 1) * (2 * radius + 1)) {
    for (int i = 0; i < 256; i++) {
      const f64 weight = std::exp(-0.5 * (i / sigmaRange) * (i / sigmaRange));
      likeness_[i] = weight < 1e-12 ? 0 : static_cast<f32>(weight);  // denormals are slow
    }
    f32* weight = nearness_.data();
    for (int dy = -radius; dy <= radius; dy++) {
      for (int dx = -radius; dx <= radius; dx++) {
        *weight++ = static_cast<f32>(std::exp(-std::sqrt(dx * dx + dy * dy) / (radius + 1)));
      }
    }
    for (auto& plane : guide_) plane = PaddedPlane<u8>(image.rows, image.cols, radius);
    parallelFor(image.rows, 2.0 * image.rowLength(), [&](int begin, int end) {
      for (int y = begin; y < end; y++) {
        forEachVector(Tag<u8>(), cols_, [&](size_t x, auto lanes) CV_INLINE {
          hn::Vec<Tag<u8>> channels[kChannels];
          lanes.loadPixels(image.row<u8>(y) + x * kChannels, channels);
          unrolled<kChannels>([&](size_t c) CV_INLINE {
            hn::StoreU(channels[c], Tag<u8>(), guide_[c].row(y) + x);
          });
        });
        for (const auto& plane : guide_) plane.repeatEdges(y);
      }
    });
  }

  // A pixel on an edge takes whichever disparity, of its own and its four neighbours', the window
  // disagrees with least. Of equal ones the first wins, in the order below.
  void refineRow(const PaddedPlane<i16>& from, int y, i16* to) const {
    const D d;
    const i16* const row = from.row(y);
    const i16* const sources[kChoices] = {row, from.row(y - 1), row - 1, from.row(y + 1), row + 1};
    for (int x = 0; x < cols_; x += hn::Lanes(d)) {
      V choices[kChoices];
      V step = hn::Zero(d);
      unrolled<kChoices>([&](size_t k) CV_INLINE {
        choices[k] = Lanes<true>{}.load(d, sources[k] + x);
        step = hn::Max(step, hn::AbsDiff(choices[k], choices[0]));
      });
      const auto isOnEdge = hn::Ge(step, hn::Set(d, edgeStep_));
      V result = choices[0];
      if (!hn::AllFalse(d, isOnEdge)) {
        result = hn::IfThenElse(isOnEdge, choose(from, y, x, choices), result);
      }
      Lanes<true>{}.store(result, to + x);
    }
  }

 private:
  using D = Tag<f32>;
  using V = hn::Vec<D>;

  static constexpr size_t kChoices = 5;

  HWY_INLINE V choose(const PaddedPlane<i16>& from, int y, int x,
                      const V (&choices)[kChoices]) const {
    const D d;
    const hn::Rebind<u8, D> d8;
    const V maxStep = hn::Set(d, maxStep_);
    hn::Vec<decltype(d8)> centre[kChannels];
    unrolled<kChannels>([&](size_t c)
                            CV_INLINE { centre[c] = hn::LoadU(d8, guide_[c].row(y) + x); });
    V costs[kChoices];
    unrolled<kChoices>([&](size_t k) CV_INLINE { costs[k] = hn::Zero(d); });
    const f32* nearness = nearness_.data();
    for (int dy = -radius_; dy <= radius_; dy++) {
      const i16* const disparities = from.row(y + dy);
      const u8* colours[kChannels];
      unrolled<kChannels>([&](size_t c) CV_INLINE { colours[c] = guide_[c].row(y + dy); });
      for (int column = x - radius_; column <= x + radius_; column++) {
        auto contrast = hn::Zero(d8);
        unrolled<kChannels>([&](size_t c) CV_INLINE {
          contrast = hn::Max(contrast, hn::AbsDiff(hn::LoadU(d8, colours[c] + column), centre[c]));
        });
        const V likeness = hn::GatherIndex(d, likeness_, hn::PromoteTo(Tag<i32>(), contrast));
        const V weight = hn::Mul(likeness, hn::Set(d, *nearness++));
        const V disparity = Lanes<true>{}.load(d, disparities + column);
        unrolled<kChoices>([&](size_t k) CV_INLINE {
          const V step = hn::Min(hn::AbsDiff(disparity, choices[k]), maxStep);
          costs[k] = hn::Add(costs[k], hn::Mul(weight, step));
        });
      }
    }
    V best = choices[0];
    V least = costs[0];
    unrolled<kChoices>([&](size_t k) CV_INLINE {
      best = hn::IfThenElse(hn::Lt(costs[k], least), choices[k], best);
      least = hn::Min(least, costs[k]);
    });
    return best;
  }

  const int cols_;
  const int radius_;
  const f32 edgeStep_;
  const f32 maxStep_;
  f32 likeness_[256];
  Scratch<f32> nearness_;
  PaddedPlane<u8> guide_[kChannels];
};

template <class From, class To>
void copyRow(const From* from, int count, To* to) {
  const Tag<i16> d;
  forEachVector(d, count, [&](size_t x, auto lanes) CV_INLINE {
    lanes.store(lanes.load(d, from + x), to + x);
  });
}

// Each pass reads only the result of the one before it.
void disparityBilateralFilter(Input disparity, Input image, Output dst, int radius, int iters,
                              int edgeStep, int maxStep, f64 sigmaRange) {
  require(disparity.is<u8>(1) || disparity.is<i16>(1), "disparity must be CV_8UC1 or CV_16SC1");
  require(sameSizeAndType(disparity, dst) && !dst.empty(), "disparity and dst must match");
  require(image.depth == Depth::U8 && sameSize(image, dst), "image must match disparity");
  require(radius >= 1 && radius <= 64, "radius is out of range");
  const bool isByte = dst.depth == Depth::U8;
  PaddedPlane<i16> from(dst.rows, dst.cols, radius);
  PaddedPlane<i16> to(dst.rows, dst.cols, radius);
  const auto forEachRow = [&](f64 workPerPixel, auto&& body) {
    parallelFor(dst.rows, workPerPixel * dst.cols, [&](int begin, int end) {
      for (int y = begin; y < end; y++) body(y);
    });
  };

  forEachRow(4, [&](int y) {
    if (isByte) copyRow(disparity.row<u8>(y), dst.cols, from.row(y));
    else copyRow(disparity.row<i16>(y), dst.cols, from.row(y));
    from.repeatEdges(y);
  });
  withConstant<1, 3>(image.channels, [&]<int kChannels>() {
    const EdgeRefiner<kChannels> refiner(image, radius, edgeStep, maxStep, sigmaRange);
    for (int pass = 0; pass < iters; pass++, std::swap(from, to)) {
      forEachRow(20.0 * radius * radius, [&](int y) {
        refiner.refineRow(from, y, to.row(y));
        to.repeatEdges(y);
      });
    }
  });
  forEachRow(4, [&](int y) {
    if (isByte) copyRow(from.row(y), dst.cols, dst.row<u8>(y));
    else copyRow(from.row(y), dst.cols, dst.row<i16>(y));
  });
}

CV_KERNEL(disparityBilateralFilter);

}  // namespace
}  // namespace cv
