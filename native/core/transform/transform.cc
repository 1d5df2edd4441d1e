// Multiplies the channels of each pixel by a matrix. Blocks of pixels pass through one plane of
// floats per channel, so that any pair of channel counts is served by the same few loops.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

// Pixels in a block, and so values in a plane.
constexpr size_t kBlock = 128;

// N is the channel count, or 0 for more than four.
template <class T, size_t N>
void splitBlock(const void* pixels, FloatFor<T>* planes, size_t channels) {
  const T* const from = static_cast<const T*>(pixels);
  const Tag<FloatFor<T>> d;
  if constexpr (N == 0) {
    for (size_t i = 0; i < kBlock; i++) {
      for (size_t c = 0; c < channels; c++) planes[c * kBlock + i] = from[i * channels + c];
    }
  } else {
    for (size_t i = 0; i < kBlock; i += hn::Lanes(d)) {
      hn::Vec<decltype(d)> values[N];
      Lanes<true>{}.loadPixels(from + i * N, values);
      unrolled<N>([&](size_t c) CV_INLINE { hn::Store(values[c], d, planes + c * kBlock + i); });
    }
  }
}

template <class T, size_t N>
void mergeBlock(const FloatFor<T>* planes, void* pixels, size_t channels) {
  T* const to = static_cast<T*>(pixels);
  const Tag<FloatFor<T>> d;
  if constexpr (N == 0) {
    for (size_t c = 0; c < channels; c++) {
      T plane[kBlock];
      mergeBlock<T, 1>(planes + c * kBlock, plane, 1);
      for (size_t i = 0; i < kBlock; i++) to[i * channels + c] = plane[i];
    }
  } else {
    for (size_t i = 0; i < kBlock; i += hn::Lanes(d)) {
      hn::Vec<decltype(d)> values[N];
      unrolled<N>([&](size_t c) CV_INLINE { values[c] = hn::Load(d, planes + c * kBlock + i); });
      Lanes<true>{}.storePixels(values, to + i * N);
    }
  }
}

// One plane of the result: the planes times their weights, plus the weight that follows those.
template <class Work>
void weighPlanes(const Work* planes, const Work* weights, size_t channels, Work* result) {
  constexpr size_t kVectors = 8;
  const Tag<Work> d;
  const size_t lanes = hn::Lanes(d);
  for (size_t i = 0; i < kBlock; i += kVectors * lanes) {
    hn::Vec<decltype(d)> sums[kVectors];
    unrolled<kVectors>([&](size_t v) CV_INLINE { sums[v] = hn::Set(d, weights[channels]); });
    for (size_t c = 0; c < channels; c++) {
      const auto weight = hn::Set(d, weights[c]);
      unrolled<kVectors>([&](size_t v) CV_INLINE {
        sums[v] = hn::MulAdd(weight, hn::Load(d, planes + c * kBlock + i + v * lanes), sums[v]);
      });
    }
    unrolled<kVectors>([&](size_t v) CV_INLINE { hn::Store(sums[v], d, result + i + v * lanes); });
  }
}

template <class Work, class... Types>
void transformIn(const Input& src, const Output& dst, const Input& matrix) {
  const size_t inputs = src.channels, outputs = dst.channels;
  void (*split)(const void*, Work*, size_t) = nullptr;
  void (*merge)(const Work*, void*, size_t) = nullptr;
  withDepth<Types...>(src.depth, [&]<class T>() {
    withConstant<0, 1, 2, 3, 4>(inputs > 4 ? 0 : inputs,
                                [&]<int N>() { split = splitBlock<T, N>; });
    withConstant<0, 1, 2, 3, 4>(outputs > 4 ? 0 : outputs,
                                [&]<int N>() { merge = mergeBlock<T, N>; });
  });
  const Scratch<Work> weights(outputs * (inputs + 1), 0);
  for (size_t c = 0; c < outputs; c++) {
    std::copy_n(matrix.row<f64>(c), matrix.cols, &weights[c * (inputs + 1)]);
  }

  const auto transformRun = [&](Run run) {
    const Scratch<Work> planes(kBlock * (inputs + outputs));
    Work* const results = planes.data() + kBlock * inputs;
    const auto transformBlock = [&](const u8* from, u8* to) {
      split(from, planes.data(), inputs);
      for (size_t c = 0; c < outputs; c++) {
        weighPlanes(planes.data(), &weights[c * (inputs + 1)], inputs, results + c * kBlock);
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
