// The loops over point pairs that fitting a homography needs. `pairs` has four rows of doubles:
// x and y of the source points, then u and v of the targets. A homography is nine doubles.
#include "calib3d/robust/model.h"

namespace cv::robust {
namespace {

struct Homography {
  static constexpr size_t kRows = 4, kSize = 9;

  static HWY_INLINE Fraction error(const V (&h)[kSize], const V (&pair)[kRows]) {
    const V w = affineRow<2>(h + 6, pair);
    const V du = hn::NegMulAdd(pair[2], w, affineRow<2>(h, pair));
    const V dv = hn::NegMulAdd(pair[3], w, affineRow<2>(h + 3, pair));
    return {squaredLength(du, dv), hn::Mul(w, w)};
  }
};

// The sums that make up the normal equations. With p = (x, y, 1) / w, a pair's two rows of the
// Jacobian are (p, 0, −u p) and (0, p, −v p), so four weighted sums of p pᵀ hold all of JᵀJ.
enum Sum { kPlain = 0, kByU = 6, kByV = 12, kBySquares = 18, kGradient = 24, kCost = 33, kSums };

// Returns those sums at `h`; each p pᵀ is its upper triangle. Pairs count with the Geman–McClure
// loss e / (1 + e / scale) of their squared error e, which stops growing at `limit`, times their
// weight if there are any. With `algebraic` the rows are those of the direct linear transform, and
// `h` must be the identity.
std::vector<f64> homographySums(Input pairs, Input weights, Numbers h, f64 limit, f64 scale,
                                bool algebraic) {
  checkData<Homography>(pairs);
  require(h.size() == 9, "a model is nine doubles");
  require(weights.empty() || (weights.is<f64>(1) && weights.cols == pairs.cols),
          "one weight for each pair");
  const Trial<Homography> trial(pairs, h.data());
  return sumOver<kSums>(pairs.cols, [&](size_t i, auto lanes, V* sums) CV_INLINE {
    V pair[4];
    trial.load(i, lanes, pair);
    const V inverseW = hn::Div(hn::Set(d, 1.0), affineRow<2>(trial.model + 6, pair));
    const V mappedU = hn::Mul(affineRow<2>(trial.model, pair), inverseW);
    const V mappedV = hn::Mul(affineRow<2>(trial.model + 3, pair), inverseW);
    const V error = squaredLength(hn::Sub(mappedU, pair[2]), hn::Sub(mappedV, pair[3]));
    Loss loss(error, limit, scale, lanes.count);
    if (!weights.empty()) {
      const V weight = lanes.load(d, weights.row<f64>(0) + i);
      loss.cost = hn::Mul(loss.cost, weight);
      loss.damping = hn::Mul(loss.damping, hn::Sqrt(weight));
    }
    sums[kCost] = hn::Add(sums[kCost], loss.cost);
    if (hn::AllFalse(d, loss.counts)) return;

    const V root = loss.only(hn::Mul(loss.damping, inverseW));
    const V p[] = {hn::Mul(pair[0], root), hn::Mul(pair[1], root), root};
    const V u = loss.only(algebraic ? pair[2] : mappedU);
    const V v = loss.only(algebraic ? pair[3] : mappedV);
    const V squares = squaredLength(u, v);
    unrolled<6>([&](int k) CV_INLINE {
      constexpr int kRows[] = {0, 0, 0, 1, 1, 2}, kColumns[] = {0, 1, 2, 1, 2, 2};
      const V product = hn::Mul(p[kRows[k]], p[kColumns[k]]);
      sums[kPlain + k] = hn::Add(sums[kPlain + k], product);
      sums[kByU + k] = hn::MulAdd(product, u, sums[kByU + k]);
      sums[kByV + k] = hn::MulAdd(product, v, sums[kByV + k]);
      sums[kBySquares + k] = hn::MulAdd(product, squares, sums[kBySquares + k]);
    });
    const V du = loss.only(hn::Mul(hn::Sub(u, pair[2]), loss.damping));
    const V dv = loss.only(hn::Mul(hn::Sub(v, pair[3]), loss.damping));
    const V residuals[] = {du, dv, hn::NegMulSub(u, du, hn::Mul(v, dv))};
    unrolled<9>([&](int k) CV_INLINE {
      sums[kGradient + k] = hn::MulAdd(residuals[k / 3], p[k % 3], sums[kGradient + k]);
    });
  });
}

CV_MODEL_KERNELS(homography, Homography, Homography);
CV_KERNEL(homographySums);

}  // namespace
}  // namespace cv::robust
