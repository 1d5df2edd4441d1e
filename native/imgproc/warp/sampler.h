// The one sampler behind every warp.
#pragma once

#include "imgproc/interpolation.h"
#include "imgproc/warp/positions.h"
#include "runtime/border.h"
#include "runtime/call.h"

namespace cv {

// Fills `dst` with `src` at the places that `source` gives. `borderValue` has one number for each
// channel. Under a transparent border, `dst` keeps the pixels whose place is outside `src`.
void sample(const Input& src, const Output& dst, const PositionSource& source, Interpolation method,
            Border border, Numbers borderValue);

}  // namespace cv
