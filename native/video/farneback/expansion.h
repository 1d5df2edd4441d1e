// The quadratic polynomial that fits the neighbourhood of each pixel (Farnebäck, 2003).
#pragma once

#include "runtime/matrix.h"

namespace cv {

enum Coefficient { kX, kY, kXX, kYY, kXY, kCoefficients };

// A row of an expansion holds a plane for each coefficient, between two guards, so that a vector
// may be read around any pixel.
struct ExpansionLayout {
  static constexpr size_t kGuard = 16;

  size_t pitch;

  explicit ExpansionLayout(int cols) : pitch(roundUp<size_t>(cols, kGuard)) {}

  bool fits(const auto& expansion, int rows) const {
    return expansion.template is<f32>(1) && expansion.rows == rows && expansion.packed() &&
           static_cast<u64>(expansion.cols) == u64{kCoefficients} * pitch + 2 * kGuard;
  }
};

}  // namespace cv
