// dst = saturate(src × alpha + beta), between any two depths.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

template <class From, class To>
void castValues(const From* from, To* to, size_t count) {
  // Lanes of the wider type fill a vector; a conversion to or from floats passes through 32 bits.
  const Tag<std::conditional_t<(sizeof(From) > sizeof(To)), From, To>> widest;
  const hn::Rebind<From, decltype(widest)> d;
  forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
    lanes.store(lanes.load(d, from + i), to + i);
  });
}

template <class From, class To>
void scaleValues(const From* from, To* to, size_t count, f64 alpha, f64 beta) {
  using Work = FloatFor<From, To>;
  const Tag<Work> d;
  const auto scale = hn::Set(d, static_cast<Work>(alpha));
  const auto shift = hn::Set(d, static_cast<Work>(beta));
  forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
    lanes.store(hn::MulAdd(lanes.load(d, from + i), scale, shift), to + i);
  });
}

using ConvertValues = void(const void* from, void* to, size_t count, f64 alpha, f64 beta);

template <class From, class To>
void convertValues(const void* from, void* to, size_t count, f64 alpha, f64 beta) {
  const auto* const source = static_cast<const From*>(from);
  auto* const target = static_cast<To*>(to);
  if (alpha == 1 && beta == 0) castValues(source, target, count);
  else scaleValues(source, target, count, alpha, beta);
}

void convertScaled(Input src, Output dst, f64 alpha, f64 beta) {
  require(sameSize(src, dst) && src.channels == dst.channels, "src and dst must match");
  ConvertValues* convertRow = nullptr;
  withAnyDepth(src.depth, [&]<class From>() {
    withAnyDepth(dst.depth, [&]<class To>() { convertRow = convertValues<From, To>; });
  });
  const auto convertRun = [&](Run run) {
    convertRow(run.in<u8>(src), run.in<u8>(dst), run.pixels * src.channels, alpha, beta);
  };
  parallelRuns(2 * (src.pixelBytes() + dst.pixelBytes()), convertRun, dst, src);
}

CV_POINTWISE_KERNEL(convertScaled);

}  // namespace
}  // namespace cv
