// The ellipse that `fitEllipse` gives for a set of pixels, from sums that nested sets can share.
#pragma once

#include <array>
#include <optional>

#include "runtime/base.h"

namespace cv::mser {

// Σ uⁱ vʲ over some pixels for i + j ≤ 4, where (u, v) is a pixel's offset from (x, y).
struct Moments {
  static constexpr int kDegree = 4;

  f64 x = 0;
  f64 y = 0;
  f64 sums[kDegree + 1][kDegree + 1] = {};

  // The same about another origin, by Taylor's shift along each axis.
  Moments about(f64 toX, f64 toY) const {
    Moments moved = *this;
    for (int other = 0; other < kDegree; other++)
      for (int pass = 1; pass <= kDegree - other; pass++)
        for (int i = kDegree - other; i >= pass; i--)
          moved.sums[i][other] += (x - toX) * moved.sums[i - 1][other];
    for (int other = 0; other < kDegree; other++)
      for (int pass = 1; pass <= kDegree - other; pass++)
        for (int j = kDegree - other; j >= pass; j--)
          moved.sums[other][j] += (y - toY) * moved.sums[other][j - 1];
    moved.x = toX;
    moved.y = toY;
    return moved;
  }

  void add(const Moments& other) {
    const Moments moved = other.about(x, y);
    for (int i = 0; i <= kDegree; i++)
      for (int j = 0; i + j <= kDegree; j++) sums[i][j] += moved.sums[i][j];
  }
};

// The weights that bring the first N of u², v², uv, u and v nearest to a sum of 1. There are none
// for pixels on one or two lines.
template <int N>
std::optional<std::array<f64, N>> fitConic(const Moments& moments) {
  constexpr int kU[] = {2, 0, 1, 1, 0}, kV[] = {0, 2, 1, 0, 1};
  constexpr f64 kNegligible = 1e-10;
  f64 normal[N][N];
  std::array<f64, N> weights;
  for (int a = 0; a < N; a++) {
    weights[a] = moments.sums[kU[a]][kV[a]];
    for (int b = 0; b < N; b++) normal[a][b] = moments.sums[kU[a] + kU[b]][kV[a] + kV[b]];
  }
  for (int a = 0; a < N; a++) {
    if (!(normal[a][a] > kNegligible * moments.sums[2 * kU[a]][2 * kV[a]])) return {};
    for (int row = 0; row < N; row++) {
      if (row == a) continue;
      const f64 factor = normal[row][a] / normal[a][a];
      for (int b = a; b < N; b++) normal[row][b] -= factor * normal[a][b];
      weights[row] -= factor * weights[a];
    }
  }
  for (int a = 0; a < N; a++) weights[a] /= normal[a][a];
  return weights;
}

struct Ellipse {
  f64 x;
  f64 y;
  f64 diameter;  // the geometric mean of its axes
};

// A general conic gives the centre, and one about that centre gives the axes.
inline std::optional<Ellipse> fitEllipse(const Moments& raw) {
  const f64 count = raw.sums[0][0];
  const Moments central = raw.about(raw.x + raw.sums[1][0] / count, raw.y + raw.sums[0][1] / count);
  const auto general = fitConic<5>(central);
  if (!general) return {};
  const auto [a, b, c, d, e] = *general;
  const f64 x = central.x + (c * e - 2 * b * d) / (4 * a * b - c * c);
  const f64 y = central.y + (c * d - 2 * a * e) / (4 * a * b - c * c);
  const auto centred = fitConic<3>(central.about(x, y));
  if (!centred) return {};
  const auto [p, q, r] = *centred;
  const f64 diameter = 2 / std::sqrt(std::sqrt(std::abs(p * q - r * r / 4)));
  if (!std::isfinite(diameter)) return {};
  return Ellipse{x, y, diameter};
}

}  // namespace cv::mser
