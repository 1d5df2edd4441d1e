// Copies one triangle of a square matrix of any type onto the other.
#include <bit>

#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

constexpr size_t kTile = 16;

// Mirrors the values below the diagonal in the rows from `top` to `bottom`, one tile at a time.
// kBytes is the size of an element, or 0 for any.
template <size_t kBytes>
void mirrorBand(InOut matrix, size_t top, size_t bottom, bool lowerToUpper) {
  const size_t bytes = kBytes ? kBytes : matrix.pixelBytes();
  for (size_t left = 0; left < bottom; left += kTile) {
    for (size_t y = top; y < bottom; y++) {
      for (size_t x = left; x < std::min(left + kTile, y); x++) {
        u8* const lower = matrix.row<u8>(y) + x * bytes;
        u8* const upper = matrix.row<u8>(x) + y * bytes;
        std::memcpy(lowerToUpper ? upper : lower, lowerToUpper ? lower : upper, bytes);
      }
    }
  }
}

void completeSymm(InOut matrix, bool lowerToUpper) {
  require(matrix.rows == matrix.cols, "the matrix must be square");
  const size_t side = matrix.rows, bytes = matrix.pixelBytes();
  auto mirror = mirrorBand<0>;
  if (bytes <= 16 && std::has_single_bit(bytes)) {
    withConstant<1, 2, 4, 8, 16>(bytes, [&]<int kBytes>() { mirror = mirrorBand<kBytes>; });
  }
  parallelTasks(divideUp(side, kTile), 16.0 * matrix.total(), [&](int band) {
    mirror(matrix, band * kTile, std::min((band + 1) * kTile, side), lowerToUpper);
  });
}

CV_KERNEL(completeSymm);

}  // namespace
}  // namespace cv
