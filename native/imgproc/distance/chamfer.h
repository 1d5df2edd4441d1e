// Distances as the cheapest path of short moves: Borgefors, "Distance transformations in digital
// images", 1986.
#pragma once

#include <bit>

#include "runtime/call.h"
#include "runtime/simd.h"

namespace cv {

// Distances are fixed-point numbers counted up from kAtSource, so that 0 stands for infinity, and
// lanes that a shift or a partial load clears need no further care.
struct Chamfer {
  static constexpr i32 kAtSource = -(1 << 30);

  // `costs` are those of a straight move, a diagonal one and, optionally, a knight's.
  Chamfer(const Input& image, Numbers costs) : hasKnight(costs.size() == 3) {
    const auto isCost = [](f64 cost) { return cost > 0 && cost <= 3; };
    require((costs.size() == 2 || hasKnight) && std::ranges::all_of(costs, isCost), "bad costs");
    const int fractionBits = 30 - std::bit_width(u32(image.rows) + u32(image.cols));
    require(fractionBits >= 0, "the image is too large");
    const f64 one = 1 << std::min(fractionBits, 16);
    straight = saturate<i32>(costs[0] * one);
    diagonal = saturate<i32>(costs[1] * one);
    knight = saturate<i32>(costs.back() * one);
    unit = 1 / one;
  }

  template <class V>
  HWY_INLINE auto toPixels(V distance) const {
    const hn::DFromV<V> d;
    const hn::Rebind<f32, decltype(d)> df;
    const auto units = hn::ConvertTo(df, hn::Sub(distance, hn::Set(d, kAtSource)));
    return hn::IfThenElse(hn::RebindMask(df, hn::Eq(distance, hn::Zero(d))), hn::Inf(df),
                          hn::Mul(units, hn::Set(df, unit)));
  }

  bool hasKnight;
  i32 straight;
  i32 diagonal;
  i32 knight;
  f32 unit;
};

}  // namespace cv
