// Compares each byte with the mean of its neighbourhood.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

// Writes `above` where src - mean > -offset, and `otherwise` elsewhere. A float mean is rounded.
void thresholdAgainstMean(Input src, Input mean, Output dst, int offset, int above, int otherwise) {
  require(src.is<u8>(1) && dst.is<u8>(1) && mean.channels == 1, "the matrices must be grey");
  require(sameSize(src, dst) && sameSize(mean, dst), "the sizes differ");
  withDepth<u8, f32>(mean.depth, [&]<class Mean>() {
    const Tag<std::conditional_t<sizeof(Mean) == 1, i16, i32>> d;
    const auto compare = [&](Run run) {
      const auto limit = hn::Set(d, -std::clamp(offset, -256, 256));
      const auto high = hn::Set(d, saturate<u8>(above));
      const auto low = hn::Set(d, saturate<u8>(otherwise));
      const u8* const values = run.in<u8>(src);
      const Mean* const means = run.in<Mean>(mean);
      u8* const to = run.in<u8>(dst);
      forEachVector(d, run.pixels, [&](size_t i, auto lanes) CV_INLINE {
        const auto difference = hn::Sub(lanes.load(d, values + i), lanes.load(d, means + i));
        lanes.store(hn::IfThenElse(hn::Gt(difference, limit), high, low), to + i);
      });
    };
    parallelRuns(2 + sizeof(Mean), compare, dst, src, mean);
  });
}

CV_POINTWISE_KERNEL(thresholdAgainstMean);

}  // namespace
}  // namespace cv
