#pragma once

#include "runtime/base.h"

namespace cv {

// White, and the alpha of an opaque pixel.
template <class T>
constexpr T kFullScale = std::is_integral_v<T> ? std::numeric_limits<T>::max() : T{1};

}  // namespace cv
