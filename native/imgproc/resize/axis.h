// Which source pixels make each output pixel along one axis, and with what weights.
#pragma once

#include "imgproc/interpolation.h"
#include "runtime/matrix.h"
#include "runtime/scratch.h"

namespace cv {

// Output pixel i is the sum over k < taps of weight(i, k) × source[first[i] + k]. Every tap lies
// inside the source: the weight of those past an edge has gone to the edge's pixel.
struct ResizeAxis {
  // `zoom` is output pixels per source pixel. Linear weights are rounded to `weightBits` bits.
  static ResizeAxis nearest(int from, int to, f64 zoom);
  static ResizeAxis nearestCentre(int from, int to);
  static ResizeAxis interpolated(int from, int to, f64 zoom, int taps, int weightBits);
  static ResizeAxis averaged(int from, int to, f64 zoom);
  static ResizeAxis enlargedByArea(int from, int to, f64 zoom);

  f64 weight(size_t i, int k) const { return weights[i * taps + k]; }

  int taps;
  Scratch<i32> first;
  Scratch<f64> weights;
};

// Copies the one tap of each output pixel.
void resizeNearest(const Input& src, const Output& dst, const ResizeAxis& x, const ResizeAxis& y);

// Two taps each way on 8-bit images, in fixed point. If `exact`, the weights have 8 bits and
// nothing is rounded but the result.
void resizeLinearBytes(const Input& src, const Output& dst, const ResizeAxis& x,
                       const ResizeAxis& y, bool exact);

// The mean of each 2×2 block of one 8-bit channel.
void halveGrey(const Input& src, const Output& dst);

// Any taps and any depth, in floats. If `exact`, in doubles, and halves round up.
void resizeSeparable(const Input& src, const Output& dst, const ResizeAxis& x, const ResizeAxis& y,
                     bool exact);

}  // namespace cv
