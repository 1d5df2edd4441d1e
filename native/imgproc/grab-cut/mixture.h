// A mixture of Gaussians over colours, stored as OpenCV stores GrabCut's.
#pragma once

#include <array>

#include "runtime/matrix.h"
#include "runtime/vector_math.h"

namespace cv {

constexpr size_t kComponents = 5;

// What a component is learned from.
struct ColourSums {
  // 1, the three colours, and their products 00, 01, 02, 11, 12 and 22.
  std::array<u64, 10> values{};

  HWY_INLINE void add(const u8* colour) {
    const u32 a = colour[0], b = colour[1], c = colour[2];
    const u32 terms[] = {1, a, b, c, a * a, a * b, a * c, b * b, b * c, c * c};
    unrolled<10>([&](size_t i) CV_INLINE { values[i] += terms[i]; });
  }
};

using MixtureSums = std::array<ColourSums, kComponents>;

struct StoredMixture {
  static StoredMixture& in(const Output& model) {
    require(model.is<f64>(1) && model.rows == 1 && model.rowBytes() == sizeof(StoredMixture),
            "a model must be 1×65 CV_64FC1");
    return *model.row<StoredMixture>(0);
  }

  f64 determinant(size_t k) const {
    const auto& c = covariances[k];
    return c[0][0] * cofactor(k, 0, 0) + c[0][1] * cofactor(k, 0, 1) + c[0][2] * cofactor(k, 0, 2);
  }

  f64 cofactor(size_t k, int i, int j) const {
    const auto at = [&](int di, int dj) { return covariances[k][(i + di) % 3][(j + dj) % 3]; };
    return at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1);
  }

  // With no samples at all, the mixture stays as it is.
  void learn(const MixtureSums& sums) {
    f64 total = 0;
    for (const ColourSums& component : sums) total += component.values[0];
    for (size_t k = 0; k < kComponents && total > 0; k++) {
      const auto& values = sums[k].values;
      const f64 count = values[0];
      weights[k] = count / total;
      if (count == 0) continue;
      for (int i = 0; i < 3; i++) means[k][i] = values[1 + i] / count;
      for (int i = 0, product = 4; i < 3; i++) {
        for (int j = i; j < 3; j++) {
          covariances[k][i][j] = values[product++] / count - means[k][i] * means[k][j];
          covariances[k][j][i] = covariances[k][i][j];
        }
      }
      // A little noise keeps a flat or grey component from being singular.
      if (determinant(k) > 1e-6) continue;
      for (int i = 0; i < 3; i++) covariances[k][i][i] += 0.01;
    }
  }

  f64 weights[kComponents];
  f64 means[kComponents][3];
  f64 covariances[kComponents][3][3];
};

// The same, prepared for vectors of colours.
class Mixture {
 public:
  using D = Tag<f32>;
  using V = hn::VFromD<D>;
  using Colours = V[3];

  explicit Mixture(const StoredMixture& stored) {
    for (size_t k = 0; k < kComponents; k++) {
      // Cholesky's factor of the covariance, by which a colour is whitened.
      const auto& c = stored.covariances[k];
      const auto root = [](f64 variance) { return std::sqrt(variance > 1e-6 ? variance : 1e-6); };
      const f64 l00 = root(c[0][0]), l10 = c[1][0] / l00, l20 = c[2][0] / l00;
      const f64 l11 = root(c[1][1] - l10 * l10), l21 = (c[2][1] - l20 * l10) / l11;
      const f64 l22 = root(c[2][2] - l20 * l20 - l21 * l21);
      const bool isUsed = stored.weights[k] > 0;
      const auto& mean = stored.means[k];
      components_[k] = {{f32(mean[0]), f32(mean[1]), f32(mean[2])},
                        {f32(1 / l00), f32(1 / l11), f32(1 / l22)},
                        {f32(l10), f32(l20), f32(l21)},
                        isUsed ? f32(-std::log(l00 * l11 * l22)) : -1e30f,
                        isUsed ? f32(std::log(stored.weights[k])) : 0};
    }
  }

  // The number of the component under which each colour is likeliest.
  HWY_INLINE V likeliest(const Colours& colours) const {
    V best = logDensity(0, colours);
    V which = hn::Zero(D{});
    for (size_t k = 1; k < kComponents; k++) {
      const V density = logDensity(k, colours);
      which = hn::IfThenElse(density > best, hn::Set(D{}, k), which);
      best = hn::Max(best, density);
    }
    return which;
  }

  // The terms are scaled by the largest, so that far colours do not underflow.
  HWY_INLINE V logLikelihood(const Colours& colours) const {
    V terms[kComponents];
    V most = hn::Neg(hn::Inf(D{}));
    for (size_t k = 0; k < kComponents; k++) {
      terms[k] = logDensity(k, colours) + hn::Set(D{}, components_[k].logWeight);
      most = hn::Max(most, terms[k]);
    }
    V sum = hn::Zero(D{});
    for (const V& term : terms) sum += vectorExp(hn::Max(term - most, hn::Set(D{}, -30)));
    return most + vectorLog(sum);
  }

 private:
  struct Component {
    f32 mean[3];
    f32 scales[3];
    f32 shears[3];
    f32 logPeak;
    f32 logWeight;
  };

  HWY_INLINE V logDensity(size_t k, const Colours& colours) const {
    const Component& g = components_[k];
    const auto all = [](f32 value) CV_INLINE { return hn::Set(D{}, value); };
    const V a = (colours[0] - all(g.mean[0])) * all(g.scales[0]);
    const V b = (colours[1] - all(g.mean[1]) - a * all(g.shears[0])) * all(g.scales[1]);
    const V c = (colours[2] - all(g.mean[2]) - a * all(g.shears[1]) - b * all(g.shears[2])) *
                all(g.scales[2]);
    return all(g.logPeak) - all(0.5f) * (a * a + b * b + c * c);
  }

  std::array<Component, kComponents> components_;
};

}  // namespace cv
