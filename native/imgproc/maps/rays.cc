// The maps of every surface whose points are a column's vector, scaled and shifted by the row.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

// Pixel (x, y) has the ray columns[·][x] × rows[y][3] + rows[y][0…2], and maps to where that meets
// the plane z = 1. With `forwardOnly`, a ray that points away from the plane maps to (-1, -1).
void projectRays(Input columns, Input rows, Output xmap, Output ymap, bool forwardOnly) {
  require(xmap.is<f32>(1) && sameSizeAndType(xmap, ymap), "the maps must match");
  require(columns.is<f64>(1) && columns.rows == 3 && columns.cols == xmap.cols, "bad columns");
  require(rows.is<f64>(1) && rows.rows == xmap.rows && rows.cols == 4, "bad rows");
  const Tag<f64> d;
  parallelFor(xmap.rows, 32.0 * xmap.cols, [&](int begin, int end) {
    for (int y = begin; y < end; y++) {
      const f64* const row = rows.row<f64>(y);
      forEachVector(d, xmap.cols, [&](size_t x, auto lanes) CV_INLINE {
        const auto ray = [&](int axis) CV_INLINE {
          return hn::MulAdd(lanes.load(d, columns.row<f64>(axis) + x), hn::Set(d, row[3]),
                            hn::Set(d, row[axis]));
        };
        const auto depth = ray(2);
        const auto inverse = hn::Div(hn::Set(d, 1), depth);
        const auto seen = forwardOnly ? hn::Gt(depth, hn::Zero(d)) : hn::Ne(depth, hn::Zero(d));
        lanes.store(hn::IfThenElse(seen, hn::Mul(ray(0), inverse), hn::Set(d, -1)),
                    xmap.row<f32>(y) + x);
        lanes.store(hn::IfThenElse(seen, hn::Mul(ray(1), inverse), hn::Set(d, -1)),
                    ymap.row<f32>(y) + x);
      });
    }
  });
}

CV_KERNEL(projectRays);

}  // namespace
}  // namespace cv
