// Compares each value with one level.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

// OpenCV's THRESH_* values.
enum Mode { kBinary, kBinaryInverse, kTruncate, kToZero, kToZeroInverse };

template <class T, int kMode>
void thresholdValues(const void* src, void* dst, size_t count, f64 level, f64 maxValue) {
  const T* const from = static_cast<const T*>(src);
  T* const to = static_cast<T*>(dst);
  const Tag<T> d;
  // An integer is above `level` when it is above its floor. Below the range of T, all of them are.
  const auto limit = hn::Set(d, saturate<T>(std::is_integral_v<T> ? std::floor(level) : level));
  const bool allAbove = std::is_integral_v<T> && level < std::numeric_limits<T>::lowest();
  const auto forced = hn::FirstN(d, allAbove ? hn::Lanes(d) : 0);
  const auto high = hn::Set(d, saturate<T>(maxValue));
  forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
    const auto value = lanes.load(d, from + i);
    const auto above = hn::Or(hn::Gt(value, limit), forced);
    if constexpr (kMode == kBinary) lanes.store(hn::IfThenElseZero(above, high), to + i);
    if constexpr (kMode == kBinaryInverse) lanes.store(hn::IfThenZeroElse(above, high), to + i);
    if constexpr (kMode == kTruncate) lanes.store(hn::IfThenElse(above, limit, value), to + i);
    if constexpr (kMode == kToZero) lanes.store(hn::IfThenElseZero(above, value), to + i);
    if constexpr (kMode == kToZeroInverse) lanes.store(hn::IfThenZeroElse(above, value), to + i);
  });
}

void threshold(Input src, Output dst, f64 level, f64 maxValue, int mode) {
  require(sameSizeAndType(src, dst), "src and dst must match");
  // Choosing a function first keeps the threading code out of each of its 35 variants.
  decltype(&thresholdValues<u8, kBinary>) apply = nullptr;
  withAnyDepth(src.depth, [&]<class T>() {
    withConstant<kBinary, kBinaryInverse, kTruncate, kToZero, kToZeroInverse>(
        mode, [&]<int kMode>() { apply = thresholdValues<T, kMode>; });
  });
  const auto applyToRun = [&](Run run) {
    apply(run.in<u8>(src), run.in<u8>(dst), run.pixels * src.channels, level, maxValue);
  };
  parallelRuns(2 * src.pixelBytes(), applyToRun, dst, src);
}

CV_POINTWISE_KERNEL(threshold);

}  // namespace
}  // namespace cv
