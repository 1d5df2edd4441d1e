// Which pixel stands in for one outside the image.
#pragma once

#include "runtime/base.h"

namespace cv {

// OpenCV's BORDER_* values.
enum class Border { Constant, Replicate, Reflect, Wrap, Reflect101, Transparent };

inline Border toBorder(int mode) {
  require(mode >= 0 && mode <= static_cast<int>(Border::Transparent), "no such border mode");
  return static_cast<Border>(mode);
}

// Maps any position into [0, length), or to -1 where the border is not made of the image's pixels.
// `length` must be positive.
inline int borderIndex(i64 position, int length, Border border) {
  if (position >= 0 && position < length) return static_cast<int>(position);
  const auto modulo = [&](i64 period) { return (position % period + period) % period; };
  switch (border) {
    case Border::Replicate:
      return position < 0 ? 0 : length - 1;
    case Border::Wrap:
      return static_cast<int>(modulo(length));
    case Border::Reflect:
    case Border::Reflect101: {
      if (length == 1) return 0;
      const int repeatsEdge = border == Border::Reflect;
      const i64 period = 2 * (i64{length} - 1 + repeatsEdge);
      const i64 phase = modulo(period);
      return static_cast<int>(phase < length ? phase : period - phase - repeatsEdge);
    }
    default:
      return -1;
  }
}

}  // namespace cv
