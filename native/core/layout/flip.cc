// Mirroring about either axis.
#include "core/layout/pixels.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

void flip(Input src, Output dst, bool reverseRows, bool reverseCols) {
  require(sameSizeAndType(src, dst), "src and dst must match");
  if (src.empty()) return;
  const Mirror mirror(src.pixelBytes());
  parallelFor(src.rows, 2.0 * src.rowBytes(), [&](int begin, int end) {
    for (int y = begin; y < end; y++) {
      const u8* const from = src.row<u8>(reverseRows ? src.rows - 1 - y : y);
      if (reverseCols) mirror(from, dst.row<u8>(y), src.cols);
      else std::memcpy(dst.row<u8>(y), from, src.rowBytes());
    }
  });
}

CV_KERNEL(flip);

}  // namespace
}  // namespace cv
