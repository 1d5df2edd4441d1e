#include "imgproc/colour/three_channels.h"

namespace cv::colour {

void Job::runErased(f64 workPerPixel, const void* self, Erased convert) const {
  if (src.depth == Depth::U8 || src.channels == dst.channels) {
    const auto convertRun = [&](Run run) {
      convert(self, run.in<u8>(src), run.in<u8>(dst), run.pixels);
    };
    return parallelRuns(workPerPixel, convertRun, dst, src);
  }
  // Alpha is dropped or added in a block that stays in the cache, which halves the formulas' code.
  constexpr size_t kBlock = 256;
  constexpr f64 kOrder[] = {0, 1, 2, -1};
  const ChannelShuffle shuffle(src, dst, Numbers(kOrder, dst.channels));
  const auto convertRun = [&](Run run) {
    alignas(kMaxVectorBytes) u8 block[kBlock * 3 * sizeof(f32)];
    for (size_t i = 0; i < run.pixels; i += kBlock) {
      const size_t count = std::min(kBlock, run.pixels - i);
      const u8* const from = run.in<u8>(src) + i * src.pixelBytes();
      u8* const to = run.in<u8>(dst) + i * dst.pixelBytes();
      if (src.channels == 4) {
        shuffle.apply(from, block, count);
        convert(self, block, to, count);
      } else {
        convert(self, from, block, count);
        shuffle.apply(block, to, count);
      }
    }
  };
  parallelRuns(workPerPixel, convertRun, dst, src);
}

}  // namespace cv::colour
