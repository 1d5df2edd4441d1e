#pragma once

#include "runtime/border.h"
#include "runtime/matrix.h"
#include "runtime/scratch.h"

namespace cv {

// The largest radius that ORB's kernels accept for a patch.
constexpr int kMaxPatchRadius = 1024;

struct Patch {
  const u8* centre;
  ptrdiff_t step;
};

// Gives the square around any pixel of a grey image: in place, or else as a copy whose missing
// pixels are reflected. A patch is good until the next is read.
class PatchReader {
 public:
  PatchReader(const Input& image, int radius) : image_(image), radius_(radius) {}

  Patch at(int x, int y) {
    const bool fits =
        x >= radius_ && y >= radius_ && x < image_.cols - radius_ && y < image_.rows - radius_;
    if (fits) [[likely]]
      return {image_.row<u8>(y) + x, static_cast<ptrdiff_t>(image_.step)};
    const int side = 2 * radius_ + 1;
    if (!copy_.data()) copy_ = Scratch<u8>(side * side);
    for (int v = 0; v < side; v++) {
      const u8* row =
          image_.row<u8>(borderIndex(i64{y} + v - radius_, image_.rows, Border::Reflect101));
      for (int u = 0; u < side; u++) {
        copy_[v * side + u] =
            row[borderIndex(i64{x} + u - radius_, image_.cols, Border::Reflect101)];
      }
    }
    return {&copy_[radius_ * side + radius_], side};
  }

 private:
  Input image_;
  int radius_;
  Scratch<u8> copy_;
};

}  // namespace cv
