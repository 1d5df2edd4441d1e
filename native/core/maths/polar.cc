// Between Cartesian and polar coordinates.
#include "runtime/kernel.h"
#include "runtime/pointwise.h"
#include "runtime/vector_math.h"

namespace cv {
namespace {

constexpr f64 kTurn = 2 * std::numbers::pi;

template <class V>
HWY_INLINE V squaredLength(V x, V y) {
  return hn::MulAdd(x, x, hn::Mul(y, y));
}

// Calls `body(a, b, first, second)` to turn each vector of two inputs into two outputs.
template <class T>
HWY_INLINE void mapPairs(const Rows& rows, auto&& body) {
  const Tag<T> d;
  const auto in = rows.in;
  const auto out = rows.out;
  const bool streaming = rows.streaming;
  for (size_t i = 0, count = rows.values(); i < count; i += hn::Lanes(d)) {
    const auto load = [&](int k)
                          CV_INLINE { return hn::LoadU(d, reinterpret_cast<const T*>(in[k]) + i); };
    hn::Vec<Tag<T>> first, second;
    body(load(0), load(1), first, second);
    storeOrStream(first, reinterpret_cast<T*>(out[0]) + i, streaming);
    storeOrStream(second, reinterpret_cast<T*>(out[1]) + i, false);
  }
}

template <class T>
void magnitudeRow(const Rows& rows) {
  const bool squared = rows.parameters[0] != 0;
  mapVectors<2, T>(Tag<T>(), rows, [&](auto x, auto y) CV_INLINE {
    return squared ? squaredLength(x, y) : hn::Sqrt(squaredLength(x, y));
  });
}

template <class T>
void complexMagnitudeRow(const Rows& rows) {
  const Tag<T> d;
  const bool squared = rows.parameters[0] != 0;
  const T* const from = reinterpret_cast<const T*>(rows.in[0]);
  T* const to = reinterpret_cast<T*>(rows.out[0]);
  for (size_t i = 0, count = rows.pixels; i < count; i += hn::Lanes(d)) {
    hn::Vec<Tag<T>> x, y;
    hn::LoadInterleaved2(d, from + 2 * i, x, y);
    hn::StoreU(squared ? squaredLength(x, y) : hn::Sqrt(squaredLength(x, y)), d, to + i);
  }
}

template <class T>
void phaseRow(const Rows& rows) {
  const f64 turn = rows.parameters[0];
  mapVectors<2, T>(Tag<T>(), rows,
                   [&](auto x, auto y) CV_INLINE { return vectorAngle(x, y, turn); });
}

template <class T>
void toPolarRow(const Rows& rows) {
  const f64 turn = rows.parameters[0];
  mapPairs<T>(rows, [&](auto x, auto y, auto& length, auto& angle) CV_INLINE {
    length = hn::Sqrt(squaredLength(x, y));
    angle = vectorAngle(x, y, turn);
  });
}

// The same angles within half a turn of zero, by the C library's exact reductions.
template <class T>
HWY_NOINLINE void wrapAngles(std::span<T> angles, bool inDegrees) {
  for (T& angle : angles) {
    if (!(std::abs(angle) > kMaxSinCosAngle<T>)) continue;
    const f64 wide = angle;
    angle = inDegrees ? std::remainder(wide, 360.0) : std::atan2(std::sin(wide), std::cos(wide));
  }
}

template <class T>
void toCartesianRow(const Rows& rows) {
  const Tag<T> d;
  const bool inDegrees = rows.parameters[0] != 0;
  mapPairs<T>(rows, [&](auto length, auto angle, auto& x, auto& y) CV_INLINE {
    if (!hn::AllFalse(d, hn::Gt(hn::Abs(angle), hn::Set(d, kMaxSinCosAngle<T>)))) [[unlikely]] {
      T angles[hn::MaxLanes(d)];
      hn::StoreU(angle, d, angles);
      wrapAngles<T>(angles, inDegrees);
      angle = hn::LoadU(d, angles);
    }
    vectorSinCos(angle, inDegrees, y, x);
    x = hn::Mul(x, length);
    y = hn::Mul(y, length);
  });
}

// An operation on arrays of the type of `first`, its first output, which holds floats.
Pointwise onFloats(RowFunction* singles, RowFunction* doubles, const Output& first, f64 parameter) {
  require(first.depth >= Depth::F32, "coordinates must be floats");
  return {.function = first.depth == Depth::F32 ? singles : doubles,
          .depth = first.depth,
          .channels = first.channels,
          .outputs = {first},
          .parameters = {parameter},
          .cost = 2};
}

// Without `y`, the two channels of `x` are the coordinates.
void magnitude(Input x, Input y, Output dst, bool squared) {
  Pointwise job = onFloats(magnitudeRow<f32>, magnitudeRow<f64>, dst, squared);
  if (y.empty() && !x.empty()) {
    require(dst.channels == 1, "dst must have one channel");
    job = onFloats(complexMagnitudeRow<f32>, complexMagnitudeRow<f64>, dst, squared);
    job.channels = 2;
  }
  job.inputs = {{{x}, {y}}};
  job.run();
}

void phase(Input x, Input y, Output angle, bool inDegrees) {
  Pointwise job = onFloats(phaseRow<f32>, phaseRow<f64>, angle, inDegrees ? 360 : kTurn);
  job.inputs = {{{x}, {y}}};
  job.run();
}

void cartToPolar(Input x, Input y, Output length, Output angle, bool inDegrees) {
  require(sameSizeAndType(length, angle), "the outputs must match");
  Pointwise job = onFloats(toPolarRow<f32>, toPolarRow<f64>, length, inDegrees ? 360 : kTurn);
  job.inputs = {{{x}, {y}}};
  job.outputs[1] = angle;
  job.run();
}

// An absent `length` is 1.
void polarToCart(Input length, Input angle, Output x, Output y, bool inDegrees) {
  require(sameSizeAndType(x, y), "the outputs must match");
  const std::vector<f64> ones(x.channels, 1);
  Pointwise job = onFloats(toCartesianRow<f32>, toCartesianRow<f64>, x, inDegrees);
  job.inputs = {{{length, ones}, {angle}}};
  job.outputs[1] = y;
  job.run();
}

CV_POINTWISE_KERNEL(magnitude);
CV_POINTWISE_KERNEL(phase);
CV_POINTWISE_KERNEL(cartToPolar);
CV_POINTWISE_KERNEL(polarToCart);

}  // namespace
}  // namespace cv
