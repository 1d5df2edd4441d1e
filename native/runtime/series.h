// Polynomials for the elementary functions, derived from their Taylor series at compile time.
#pragma once

#include <array>

#include "runtime/simd.h"

namespace cv::series {

// A power series, the interval where it is used, and how many terms f32 and f64 then need.
struct Series {
  f64 (*coefficient)(int power);
  f64 low;
  f64 high;
  int singleTerms;
  int doubleTerms;
};

constexpr f64 factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); }
constexpr f64 alternating(int k) { return k % 2 ? -1 : 1; }

// exp x, for |x| up to ln 2 / 2.
inline constexpr Series kExp{[](int k) { return 1 / factorial(k); }, -0.347, 0.347, 7, 12};
// sin x / x and cos x in powers of x², for |x| up to π/4.
inline constexpr Series kSin{[](int k) { return alternating(k) / factorial(2 * k + 1); }, 0, 0.62,
                             4, 7};
inline constexpr Series kCos{[](int k) { return alternating(k) / factorial(2 * k); }, 0, 0.62, 5,
                             8};
// atan x / x in powers of x², for |x| up to tan π/8.
inline constexpr Series kAtan{[](int k) { return alternating(k) / (2 * k + 1); }, 0, 0.172, 5, 12};
// atanh x / x in powers of x², for |x| up to (√2 − 1) / (√2 + 1).
inline constexpr Series kAtanh{[](int k) { return 1.0 / (2 * k + 1); }, 0, 0.0295, 4, 8};

// Lanczos's economisation: each power that is dropped is replaced by its difference from the
// Chebyshev polynomial of that degree, which is tiny on the interval. The constant stays exact.
consteval auto economised(const Series& series, int terms) {
  constexpr int kLongest = 26;
  using Polynomial = std::array<f64, kLongest>;
  const f64 middle = (series.high + series.low) / 2;
  const f64 quarter = (series.high - series.low) / 4;
  // x times each Chebyshev polynomial, with a leading coefficient of 1, indexed by its degree.
  std::array<Polynomial, kLongest> basis = {};
  basis[1][1] = 1;
  for (int n = 2; n < kLongest; n++) {
    const f64 weight = (n == 3 ? 2 : 1) * quarter * quarter;
    for (int k = 1; k <= n; k++) {
      basis[n][k] = basis[n - 1][k - 1] - middle * basis[n - 1][k] - weight * basis[n - 2][k];
    }
  }
  Polynomial result;
  for (int k = 0; k < kLongest; k++) result[k] = series.coefficient(k);
  for (int n = kLongest - 1; n >= terms; n--) {
    for (int k = 1; k <= n; k++) result[k] -= result[n] * basis[n][k];
  }
  return result;
}

// By Horner's rule.
template <const Series& kSeries, class V>
HWY_INLINE V sum(V x) {
  using T = hn::TFromV<V>;
  constexpr int kTerms = sizeof(T) == 4 ? kSeries.singleTerms : kSeries.doubleTerms;
  static constexpr auto kCoefficients = economised(kSeries, kTerms);
  const hn::DFromV<V> d;
  V total = hn::Set(d, static_cast<T>(kCoefficients[kTerms - 1]));
  unrolled<kTerms - 1>([&](size_t i) CV_INLINE {
    total = hn::MulAdd(total, x, hn::Set(d, static_cast<T>(kCoefficients[kTerms - 2 - i])));
  });
  return total;
}

}  // namespace cv::series
