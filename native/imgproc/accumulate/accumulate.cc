// Running sums of images.
#include "imgproc/channels/shuffle.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

// `count` values of each argument. `other` and `mask` may be null.
struct Values {
  const u8* src;
  const u8* other;
  const u8* mask;
  u8* sum;
  size_t count;
};

template <class T, class Sum>
void accumulateValues(const Values values, f64 weight, f64 decay) {
  const Tag<Sum> d;
  const hn::RebindToUnsigned<decltype(d)> du;
  const T* const src = reinterpret_cast<const T*>(values.src);
  const T* const other = reinterpret_cast<const T*>(values.other);
  Sum* const sum = reinterpret_cast<Sum*>(values.sum);
  const auto weights = hn::Set(d, static_cast<Sum>(weight));
  const auto decays = hn::Set(d, static_cast<Sum>(decay));
  forEachVector(d, values.count, [&](size_t i, auto lanes) CV_INLINE {
    const auto before = lanes.load(d, sum + i);
    const auto factor = other ? lanes.load(d, other + i) : weights;
    auto after = hn::MulAdd(lanes.load(d, src + i), factor, hn::Mul(before, decays));
    if (values.mask) {
      const auto isOff = hn::Eq(lanes.load(du, values.mask + i), hn::Zero(du));
      after = hn::IfThenElse(hn::RebindMask(d, isOff), before, after);
    }
    lanes.store(after, sum + i);
  });
}

// Repeats each byte of a mask for every channel of an image.
class MaskSpreader {
 public:
  MaskSpreader(const Input& mask, int channels) : channels_(channels) {
    constexpr f64 kFirstChannel[4] = {};
    Output spread;
    spread.channels = channels;
    if (channels <= 4) shuffle_.emplace(mask, spread, Numbers(kFirstChannel, channels));
  }

  void apply(const u8* mask, u8* to, size_t pixels) const {
    if (shuffle_) return shuffle_->apply(mask, to, pixels);
    for (size_t i = 0; i < pixels; i++) std::fill_n(to + i * channels_, channels_, mask[i]);
  }

 private:
  size_t channels_;
  std::optional<ChannelShuffle> shuffle_;
};

// sum = sum × decay + src × (other, or else weight), where the mask allows.
void accumulateImage(Input src, Input other, Input mask, InOut sum, f64 weight, f64 decay) {
  require(sameSize(src, sum) && src.channels == sum.channels, "src and sum must match");
  require(other.empty() || sameSizeAndType(src, other), "the two sources must match");
  require(masks(mask, sum), "the mask must have a byte for each pixel");
  decltype(&accumulateValues<u8, f32>) apply = nullptr;
  withDepth<u8, u16, f32, f64>(src.depth, [&]<class T>() {
    withDepth<f32, f64>(sum.depth, [&]<class Sum>() {
      if constexpr (sizeof(T) <= sizeof(Sum)) apply = accumulateValues<T, Sum>;
    });
  });
  require(apply, "the sum must be as deep as the source");
  std::optional<MaskSpreader> spreader;
  if (!mask.empty() && src.channels > 1) spreader.emplace(mask, src.channels);
  const auto applyToRun = [&](Run run) {
    u8 spread[4096];
    const size_t block = spreader ? sizeof spread / src.channels : run.pixels;
    for (size_t i = 0; i < run.pixels; i += block) {
      const Run part{run.y, run.x + i, std::min(block, run.pixels - i)};
      if (spreader) spreader->apply(part.in<u8>(mask), spread, part.pixels);
      apply({part.in<u8>(src), part.in<u8>(other), spreader ? spread : part.in<u8>(mask),
             part.in<u8>(sum), part.pixels * src.channels},
            weight, decay);
    }
  };
  parallelRuns(src.pixelBytes() + 2 * sum.pixelBytes(), applyToRun, sum, src, other, mask);
}

CV_POINTWISE_KERNEL(accumulateImage);

}  // namespace
}  // namespace cv
