// Levels that are chosen from an image's histogram.
#include "imgproc/histogram/counts.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

// Otsu, "A threshold selection method from gray-level histograms" (1979): the first level with the
// greatest variance between the two classes.
int otsuLevel(Input src) {
  require(src.is<u8>(1) || src.is<u16>(1), "src must be one channel of 8 or 16 bits");
  const Scratch<u32> counts = src.depth == Depth::U8 ? countValues<u8>(src) : countValues<u16>(src);
  const int levels = src.depth == Depth::U8 ? 256 : 65536;
  f64 mass = 0;
  for (int level = 0; level < levels; level++) mass += static_cast<f64>(level) * counts[level];
  int best = 0;
  f64 greatest = 0;
  f64 below = 0;
  f64 massBelow = 0;
  for (int level = 0; level < levels; level++) {
    below += counts[level];
    massBelow += static_cast<f64>(level) * counts[level];
    const f64 above = src.total() - below;
    if (counts[level] == 0 || above == 0) continue;
    const f64 gap = (mass - massBelow) / above - massBelow / below;
    const f64 variance = below * above * gap * gap;
    if (variance > greatest) {
      greatest = variance;
      best = level;
    }
  }
  return best;
}

// Zack, Rogers and Latt, "Automatic measurement of sister chromatid exchange frequency" (1977): the
// level where the histogram lies farthest below the line from its peak to the end of its longer
// tail. As in OpenCV, the result is one step further from the peak.
int triangleLevel(Input src) {
  require(src.is<u8>(1), "src must be one channel of 8 bits");
  const Scratch<u32> counts = countValues<u8>(src);
  const int peak = std::max_element(counts.data(), counts.data() + 256) - counts.data();
  int low = 0;
  int high = 255;
  while (low < peak && counts[low] == 0 && counts[low + 1] == 0) low++;
  while (high > peak && counts[high] == 0 && counts[high - 1] == 0) high--;
  const int end = peak - low < high - peak ? high : low;
  const int inwards = end <= peak ? 1 : -1;
  const int length = std::abs(peak - end);
  int best = 0;
  i64 deepest = -i64{counts[peak]} * (inwards > 0 ? end : 255 - end);  // OpenCV's least depth
  for (int step = 1; step <= length; step++) {
    const i64 depth = i64{counts[peak]} * step - i64{length} * counts[end + inwards * step];
    if (depth > deepest) {
      deepest = depth;
      best = step;
    }
  }
  return end + inwards * (best - 1);
}

CV_KERNEL(otsuLevel);
CV_KERNEL(triangleLevel);

}  // namespace
}  // namespace cv
