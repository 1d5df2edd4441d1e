// Multiplies the channels of each pixel by a matrix. Blocks of pixels pass through one plane
// per channel, so that any pair of channel counts is served by the same few loops.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

// Pixels in a block, and so values in a plane.
constexpr size_t kBlock = 256;

// These two only move values, so one type of each size serves. N is the channel count, or 0 for
// any.
template <class Bits, size_t N>
void splitBlock(const u8* pixels, u8* planes, size_t channels) {
  const Bits* const from = reinterpret_cast<const Bits*>(pixels);
  Bits* const to = reinterpret_cast<Bits*>(planes);
  if constexpr (N == 0) {
    for (size_t c = 0; c < channels; c++) {
      for (size_t i = 0; i < kBlock; i++) to[c * kBlock + i] = from[i * channels + c];
    }
  } else {
    const Tag<Bits> d;
    for (size_t i = 0; i < kBlock; i += hn::Lanes(d)) {
      hn::Vec<decltype(d)> values[N];
      Lanes<true>{}.loadPixels(from + i * N, values);
      unrolled<N>([&](size_t c) CV_INLINE { hn::Store(values[c], d, to + c * kBlock + i); });
    }
  }
}

template <class Bits, size_t N>
void mergeBlock(const u8* planes, u8* pixels, size_t channels) {
  const Bits* const from = reinterpret_cast<const Bits*>(planes);
  Bits* const to = reinterpret_cast<Bits*>(pixels);
  if constexpr (N == 0) {
    for (size_t c = 0; c < channels; c++) {
      for (size_t i = 0; i < kBlock; i++) to[i * channels + c] = from[c * kBlock + i];
    }
  } else {
    const Tag<Bits> d;
    for (size_t i = 0; i < kBlock; i += hn::Lanes(d)) {
      hn::Vec<decltype(d)> values[N];
      unrolled<N>([&](size_t c) CV_INLINE { values[c] = hn::Load(d, from + c * kBlock + i); });
      Lanes<true>{}.storePixels(values, to + i * N);
    }
  }
}

// Stores four vectors, saturating. Narrow integers are packed together, which takes fewer steps.
template <class T, class V>
HWY_INLINE void storeFour(const V (&sums)[4], T* to) {
  const hn::DFromV<V> d;
  if constexpr (sizeof(T) >= 4) {
    unrolled<4>([&](size_t v) CV_INLINE { Lanes<true>{}.store(sums[v], to + v * hn::Lanes(d)); });
  } else {
    const Tag<std::conditional_t<sizeof(T) == 2, T, i16>> words;
    const auto whole = [&](size_t v) CV_INLINE {
      return roundSmall(hn::Clamp(sums[v], hn::Set(d, -65536), hn::Set(d, 65536)));
    };
    const auto low = hn::OrderedDemote2To(words, whole(0), whole(1));
    const auto high = hn::OrderedDemote2To(words, whole(2), whole(3));
    if constexpr (sizeof(T) == 1) {
      hn::Store(hn::OrderedDemote2To(Tag<T>(), low, high), Tag<T>(), to);
    } else {
      hn::Store(low, words, to);
      hn::Store(high, words, to + hn::Lanes(words));
    }
  }
}

// Each of kOutputs planes is the input planes times its weights, plus the weight that follows
// those.
template <class T, size_t kOutputs>
void weighPlanes(const u8* planes, const FloatFor<T>* weights, size_t inputs, u8* results) {
  const Tag<FloatFor<T>> d;
  const size_t lanes = hn::Lanes(d);
  const T* const from = reinterpret_cast<const T*>(planes);
  for (size_t i = 0; i < kBlock; i += 4 * lanes) {
    hn::Vec<decltype(d)> sums[kOutputs][4];
    const auto weight = [&](size_t output, size_t c)
                            CV_INLINE { return hn::Set(d, weights[output * (inputs + 1) + c]); };
    unrolled<4 * kOutputs>([&](size_t k) CV_INLINE { sums[k / 4][k % 4] = weight(k / 4, inputs); });
    for (size_t c = 0; c < inputs; c++) {
      unrolled<4>([&](size_t v) CV_INLINE {
        const auto value = Lanes<true>{}.load(d, from + c * kBlock + i + v * lanes);
        unrolled<kOutputs>(
            [&](size_t k) CV_INLINE { sums[k][v] = hn::MulAdd(weight(k, c), value, sums[k][v]); });
      });
    }
    unrolled<kOutputs>([&](size_t k) CV_INLINE {
      storeFour(sums[k], reinterpret_cast<T*>(results) + k * kBlock + i);
    });
  }
}

template <class Work, class... Types>
void transformIn(const Input& src, const Output& dst, const Input& matrix) {
  const size_t inputs = src.channels, outputs = dst.channels,
               planeBytes = kBlock * sizeOf(src.depth);
  const size_t together = outputs % 3 == 0 ? 3 : 1;
  void (*split)(const u8*, u8*, size_t) = nullptr;
  void (*merge)(const u8*, u8*, size_t) = nullptr;
  void (*weigh)(const u8*, const Work*, size_t, u8*) = nullptr;
  withDepth<Types...>(src.depth, [&]<class T>() {
    using Bits = hwy::MakeUnsigned<T>;
    withConstant<0, 1, 2, 3, 4>(inputs > 4 ? 0 : inputs,
                                [&]<int N>() { split = splitBlock<Bits, N>; });
    withConstant<0, 1, 2, 3, 4>(outputs > 4 ? 0 : outputs,
                                [&]<int N>() { merge = mergeBlock<Bits, N>; });
    weigh = together == 3 ? weighPlanes<T, 3> : weighPlanes<T, 1>;
  });
  const Scratch<Work> weights(outputs * (inputs + 1), 0);
  for (size_t c = 0; c < outputs; c++) {
    std::copy_n(matrix.row<f64>(c), matrix.cols, &weights[c * (inputs + 1)]);
  }

  const auto transformRun = [&](Run run) {
    const Scratch<u8> planes(planeBytes * (inputs + outputs));
    u8* const results = planes.data() + planeBytes * inputs;
    const auto transformBlock = [&](const u8* from, u8* to) {
      split(from, planes.data(), inputs);
      for (size_t c = 0; c < outputs; c += together) {
        weigh(planes.data(), &weights[c * (inputs + 1)], inputs, results + c * planeBytes);
      }
      merge(results, to, outputs);
    };
    const u8* from = run.in<u8>(src);
    u8* to = run.in<u8>(dst);
    for (size_t blocks = run.pixels / kBlock; blocks > 0; blocks--) {
      transformBlock(from, to);
      from += kBlock * src.pixelBytes();
      to += kBlock * dst.pixelBytes();
    }
    if (const size_t rest = run.pixels % kBlock) {
      const Scratch<u8> padded(kBlock * std::max(src.pixelBytes(), dst.pixelBytes()), 0);
      std::memcpy(padded.data(), from, rest * src.pixelBytes());
      transformBlock(padded.data(), padded.data());
      std::memcpy(to, padded.data(), rest * dst.pixelBytes());
    }
  };
  parallelRuns(sizeof(Work) * (inputs + 1) * (outputs + 1), transformRun, dst, src);
}

// `matrix` has a row for each channel of dst: a weight for each channel of src, then any offset.
void transformChannels(Input src, Output dst, Input matrix) {
  require(sameSize(src, dst) && src.depth == dst.depth, "src and dst must match");
  require(matrix.is<f64>(1) && matrix.rows == dst.channels && matrix.cols <= src.channels + 1,
          "the matrix does not fit");
  if (src.depth == Depth::I32 || src.depth == Depth::F64)
    transformIn<f64, i32, f64>(src, dst, matrix);
  else transformIn<f32, u8, i8, u16, i16, f32>(src, dst, matrix);
}

CV_POINTWISE_KERNEL(transformChannels);

}  // namespace
}  // namespace cv
