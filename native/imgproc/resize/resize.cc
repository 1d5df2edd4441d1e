// Turns a method into the weights of each axis, and chooses the loop that applies them.
#include "imgproc/resize/axis.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

ResizeAxis blankAxis(int from, int to, int taps) {
  taps = std::min(taps, from);
  return {taps, Scratch<i32>(to), Scratch<f64>(static_cast<u64>(to) * taps, 0)};
}

int clampIndex(f64 position, int last) {
  return static_cast<int>(std::clamp<f64>(position, 0, last));
}

// Gives output pixel i the `count` weights of the source pixels from `start` on.
void place(ResizeAxis& axis, int from, size_t i, f64 start, const f64* weights, int count) {
  const int first = axis.first[i] = clampIndex(start, from - axis.taps);
  for (int k = 0; k < count; k++) {
    axis.weights[i * axis.taps + (clampIndex(start + k, from - 1) - first)] += weights[k];
  }
}

}  // namespace

ResizeAxis ResizeAxis::nearest(int from, int to, f64 zoom) {
  ResizeAxis axis{1, Scratch<i32>(to), {}};
  const f64 scale = 1 / zoom;
  for (int i = 0; i < to; i++) axis.first[i] = clampIndex(i * scale, from - 1);
  return axis;
}

ResizeAxis ResizeAxis::nearestCentre(int from, int to) {
  ResizeAxis axis{1, Scratch<i32>(to), {}};
  // OpenCV steps in 16.16 fixed point, which decides its ties. Longer axes would drift with that.
  const int bits = std::max(from, to) < 1 << 15 ? 16 : 32;
  const i64 step = ((i64{from} << bits) + to / 2) / to;
  const i64 start = step / 2 - from % 2;
  for (int i = 0; i < to; i++)
    axis.first[i] = std::clamp<i64>((start + step * i) >> bits, 0, from - 1);
  return axis;
}

ResizeAxis ResizeAxis::interpolated(int from, int to, f64 zoom, int taps, int weightBits) {
  ResizeAxis axis = blankAxis(from, to, taps);
  const f64 scale = 1 / zoom;
  const f64 unit = static_cast<f64>(u64{1} << weightBits);
  for (int i = 0; i < to; i++) {
    const f64 position = scale * (i + 0.5) - 0.5;
    const f64 whole = std::floor(position);
    f64 weights[kMaxTaps];
    interpolationWeights(taps, std::nearbyint((position - whole) * unit) / unit, weights);
    place(axis, from, i, whole - (taps / 2 - 1), weights, taps);
  }
  return axis;
}

ResizeAxis ResizeAxis::averaged(int from, int to, f64 zoom) {
  constexpr f64 kSliver = 1e-6;  // an overlap this small is an error of rounding
  const f64 scale = 1 / zoom;
  const auto firstOf = [&](int i) { return clampIndex(i * scale + kSliver, from - 1); };
  const auto lastOf = [&](int i) {
    return std::max(firstOf(i), clampIndex((i + 1.0) * scale - kSliver, from - 1));
  };
  int taps = 1;
  for (int i = 0; i < to; i++) taps = std::max(taps, lastOf(i) - firstOf(i) + 1);
  ResizeAxis axis = blankAxis(from, to, taps);
  for (int i = 0; i < to; i++) {
    const f64 begin = std::min<f64>(i * scale, from - kSliver);
    const f64 end = std::min<f64>((i + 1.0) * scale, from);
    const int first = axis.first[i] = std::min(firstOf(i), from - taps);
    f64* const weights = &axis.weights[static_cast<size_t>(i) * taps];
    for (int at = firstOf(i), last = lastOf(i); at <= last; at++) {
      weights[at - first] = (std::min<f64>(at + 1, end) - std::max<f64>(at, begin)) / (end - begin);
    }
  }
  return axis;
}

// An output pixel blends two source pixels only where it straddles the line between them.
ResizeAxis ResizeAxis::enlargedByArea(int from, int to, f64 zoom) {
  ResizeAxis axis = blankAxis(from, to, 2);
  const f64 scale = 1 / zoom;
  for (int i = 0; i < to; i++) {
    const f64 whole = std::floor(i * scale);
    const f64 beyond = static_cast<f32>(std::max(0.0, (i + 1.0) - (whole + 1) * zoom));
    const f64 fraction = beyond - std::floor(beyond);
    const f64 weights[] = {1 - fraction, fraction};
    place(axis, from, i, whole, weights, 2);
  }
  return axis;
}

namespace {

void resize(Input src, Output dst, f64 zoomX, f64 zoomY, int interpolation) {
  using enum Interpolation;
  require(sameType(src, dst) && !src.empty() && !dst.empty(), "src and dst must match");
  for (const f64 zoom : {zoomX, zoomY}) require(zoom > 1e-10 && zoom < 1e10, "no such zoom");
  require(std::max(src.rowBytes(), dst.rowBytes()) < 1u << 30, "a row must be under 1 GiB");
  const Interpolation method = toInterpolation(interpolation);
  const bool bytes = src.depth == Depth::U8;
  const bool halves = zoomX == 0.5 && zoomY == 0.5 && (method == Linear || method == Area);
  if (halves && src.is<u8>(1) && dst.cols <= src.cols / 2 && dst.rows <= src.rows / 2)
    return halveGrey(src, dst);
  const bool exact = (method == LinearExact && src.depth < Depth::I32) || (halves && bytes);
  const auto axis = [&](int from, int to, f64 zoom) {
    if (method == Nearest) return ResizeAxis::nearest(from, to, zoom);
    if (method == NearestExact) return ResizeAxis::nearestCentre(from, to);
    if (method == Area) {
      const bool shrinks = zoomX <= 1 && zoomY <= 1;
      return (shrinks ? ResizeAxis::averaged : ResizeAxis::enlargedByArea)(from, to, zoom);
    }
    const int taps = method == Cubic ? 4 : method == Lanczos4 ? 8 : 2;
    return ResizeAxis::interpolated(from, to, zoom, taps, !exact ? 52 : bytes ? 8 : 16);
  };
  const ResizeAxis x = axis(src.cols, dst.cols, zoomX);
  const ResizeAxis y = axis(src.rows, dst.rows, zoomY);
  const int taps = std::max(x.taps, y.taps);
  const bool overshoots = method == Cubic || method == Lanczos4;
  if (taps == 1) resizeNearest(src, dst, x, y);
  else if (bytes && taps == 2 && !overshoots) resizeLinearBytes(src, dst, x, y, exact);
  else resizeSeparable(src, dst, x, y, exact);
}

CV_KERNEL(resize);

}  // namespace
}  // namespace cv
