// Rearranges rows of floats so that each lane of a vector follows one of them.
#pragma once

#include "runtime/matrix.h"
#include "runtime/transpose_lanes.h"

namespace cv {

// Writes column x of the rows from `first` on as the aligned vector at `out + x * stride`. Lanes
// whose row is not below `end` are zero.
inline void transposeRows(const Input& rows, size_t first, size_t end, f32* out, size_t stride) {
  constexpr Tag<f32> d;
  constexpr size_t kLanes = hn::MaxLanes(d);
  forEachVector(d, rows.rowLength(), [&](size_t x, auto lanes) CV_INLINE {
    hn::Vec<Tag<f32>> square[kLanes];
    unrolled<kLanes>([&](size_t i) CV_INLINE {
      square[i] = first + i < end ? lanes.load(d, rows.row<f32>(first + i) + x) : hn::Zero(d);
    });
    transposeLanes(square);
    unrolled<kLanes>([&](size_t i) CV_INLINE {
      if (i < lanes.count) hn::Store(square[i], d, out + (x + i) * stride);
    });
  });
}

}  // namespace cv
