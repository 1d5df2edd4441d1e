// Normal random values, by the method and constants of Marsaglia and Tsang, "The ziggurat method
// for generating random variables" (2000), with OpenCV's order of draws. The number of draws for a
// value varies, so one thread makes them all.
#include "core/random/fill.h"
#include "core/random/generator.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

class Ziggurat {
 public:
  Ziggurat() {
    constexpr f64 kLayerArea = 9.91256303526217e-3;
    // The base layer includes the tail, and is as wide as a rectangle of the same area.
    f64 edge = kTailStart;
    const f64 baseWidth = kLayerArea / density(edge);
    setLayer(0, baseWidth, edge);
    heights_[0] = 1;
    for (size_t layer = kLayers - 1; layer > 0; layer--) {
      const f64 inner =
          layer == 1 ? 0 : std::sqrt(-2 * std::log(kLayerArea / edge + density(edge)));
      setLayer(layer, edge, inner);
      heights_[layer] = density(edge);
      edge = inner;
    }
  }

  HWY_INLINE f32 draw(Generator& generator) const {
    for (;;) {
      const i32 bits = take(generator);
      const size_t layer = bits & (kLayers - 1);
      const f32 x = static_cast<f32>(bits) * widths_[layer];
      if (std::abs(static_cast<i64>(bits)) < cores_[layer]) [[likely]]
        return x;
      if (layer == 0) return std::copysign(drawTail(generator), x);
      const f32 rise = takeFraction(generator) * (heights_[layer - 1] - heights_[layer]);
      if (heights_[layer] + rise < density(x)) return x;
    }
  }

 private:
  static constexpr size_t kLayers = 128;
  static constexpr f64 kTailStart = 3.442619855899;

  static f64 density(f64 x) { return std::exp(-0.5 * x * x); }

  // Here OpenCV reads the state before it steps.
  static u32 take(Generator& generator) {
    const u32 bits = static_cast<u32>(generator.state);
    generator.next();
    return bits;
  }
  static f32 takeFraction(Generator& generator) {
    return static_cast<f32>(take(generator)) * 0x1p-32f;
  }

  HWY_INLINE static f32 drawTail(Generator& generator) {
    const auto exponential = [&]() CV_INLINE {
      return -std::log(takeFraction(generator) + std::numeric_limits<f32>::min());
    };
    for (;;) {
      const f32 x = exponential() * 0.2904764;  // 1 / kTailStart
      const f32 y = exponential();
      if (y + y >= x * x) return static_cast<f32>(kTailStart) + x;
    }
  }

  void setLayer(size_t layer, f64 width, f64 coreWidth) {
    widths_[layer] = width * 0x1p-31;
    cores_[layer] = static_cast<u32>(coreWidth / width * 0x1p31);
  }

  f32 widths_[kLayers];   // for each unit of a 32-bit integer
  u32 cores_[kLayers];    // integers below this lie wholly under the curve
  f32 heights_[kLayers];  // of the curve at each layer's outer edge
};

const Ziggurat& ziggurat() {
  static const Ziggurat tables;
  return tables;
}

// The generator has two states that it never leaves, in which rejection might never end.
void requireMoving(Generator generator) {
  generator.next();
  generator.next();
  const u64 before = generator.state;
  generator.next();
  require(generator.state != before, "the generator's state is a fixed point");
}

template <class T>
void fillScaled(const Output& dst, Generator& shared, Numbers mean, Numbers deviation) {
  const size_t channels = dst.channels, length = blockLength(dst), total = dst.total() * channels;
  const bool mixes = deviation.size() > channels;
  const auto means = perChannel<T>(dst, [&](size_t c) { return mean[c]; });
  const auto deviations = perChannel<T>(dst, [&](size_t c) { return deviation[c]; });
  const Scratch<T> units(length), values(length);
  const Ziggurat& tables = ziggurat();
  Generator generator = shared;
  for (size_t first = 0; first < total; first += length) {
    const size_t count = std::min(length, total - first);
    for (T& unit : std::span(units.data(), count)) unit = tables.draw(generator);
    const Tag<T> d;
    for (size_t i = 0; !mixes && i < count; i += hn::Lanes(d)) {
      const auto scaled = hn::Mul(hn::Load(d, &units[i]), hn::Load(d, &deviations[i]));
      hn::Store(hn::Add(scaled, hn::Load(d, &means[i])), d, &values[i]);
    }
    for (size_t pixel = 0; mixes && pixel < count; pixel += channels) {
      for (size_t c = 0; c < channels; c++) {
        T sum = means[c];
        for (size_t k = 0; k < channels; k++)
          sum += units[pixel + k] * static_cast<T>(deviation[c * channels + k]);
        values[pixel + c] = sum;
      }
    }
    storeValues(values.data(), count, dst, first);
  }
  shared = generator;
}

// `deviation` has a value for each channel, or a square matrix that mixes the channels.
void fillNormal(Output dst, InOut state, Numbers mean, Numbers deviation) {
  const size_t channels = dst.channels;
  require(mean.size() == channels &&
              (deviation.size() == channels || deviation.size() == channels * channels),
          "each channel needs its mean and deviation");
  if (dst.empty()) return;
  withGenerator(state, [&](Generator& generator) {
    requireMoving(generator);
    (dst.depth == Depth::F64 ? fillScaled<f64> : fillScaled<f32>)(dst, generator, mean, deviation);
  });
}

f64 drawNormal(InOut state) {
  f32 value = 0;
  withGenerator(state, [&](Generator& generator) {
    requireMoving(generator);
    value = ziggurat().draw(generator);
  });
  return value;
}

CV_KERNEL(fillNormal);
CV_KERNEL(drawNormal);

}  // namespace
}  // namespace cv
