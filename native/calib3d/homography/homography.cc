// The loops over point pairs that fitting a homography needs. `pairs` has four rows of doubles:
// x and y of the source points, then u and v of the targets. A homography is nine doubles.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

constexpr Tag<f64> d;
using V = hn::Vec<Tag<f64>>;

constexpr f64 kWorkPerPair = 40;

void checkPairs(const Input& pairs) {
  require(pairs.is<f64>(1) && pairs.rows == 4 && pairs.cols > 0, "pairs are four rows of doubles");
}

// A vector of pairs, and where a homography sends their source points.
struct Transfer {
  V x, y, u, v;
  V inverseW, mappedU, mappedV;
  V error;  // squared; infinite or NaN for a point that is sent to infinity

  HWY_INLINE Transfer(const Input& pairs, const f64* h, size_t i, auto lanes)
      : x(lanes.load(d, pairs.row<f64>(0) + i)),
        y(lanes.load(d, pairs.row<f64>(1) + i)),
        u(lanes.load(d, pairs.row<f64>(2) + i)),
        v(lanes.load(d, pairs.row<f64>(3) + i)) {
    const auto apply = [&](const f64* row) CV_INLINE {
      return hn::MulAdd(x, hn::Set(d, row[0]),
                        hn::MulAdd(y, hn::Set(d, row[1]), hn::Set(d, row[2])));
    };
    inverseW = hn::Div(hn::Set(d, 1.0), apply(h + 6));
    mappedU = hn::Mul(apply(h), inverseW);
    mappedV = hn::Mul(apply(h + 3), inverseW);
    const V du = hn::Sub(mappedU, u), dv = hn::Sub(mappedV, v);
    error = hn::MulAdd(du, du, hn::Mul(dv, dv));
  }
};

// Row i of `errors` gets the squared transfer error of each pair under row i of `models`.
void homographyErrors(Input pairs, Input models, Output errors) {
  checkPairs(pairs);
  require(models.is<f64>(1) && models.cols == 9, "a model is nine doubles");
  require(errors.is<f64>(1) && errors.rows == models.rows && errors.cols == pairs.cols,
          "one error for each model and pair");
  const V infinity = hn::Inf(d);
  parallelFor(models.rows, kWorkPerPair * pairs.cols, [&](int begin, int end) {
    for (int m = begin; m < end; m++) {
      forEachVector(d, pairs.cols, [&](size_t i, auto lanes) CV_INLINE {
        const V error = Transfer(pairs, models.row<f64>(m), i, lanes).error;
        lanes.store(hn::IfThenElse(hn::IsNaN(error), infinity, error), errors.row<f64>(m) + i);
      });
    }
  });
}

// The sums that make up the normal equations. With p = (x, y, 1) / w, a pair's two rows of the
// Jacobian are (p, 0, −u p) and (0, p, −v p), so four weighted sums of p pᵀ hold all of JᵀJ.
enum Sum { kPlain = 0, kByU = 6, kByV = 12, kBySquares = 18, kGradient = 24, kCost = 33, kSums };

// Returns those sums at `h`; each p pᵀ is its upper triangle. Pairs count with the Geman–McClure
// loss e / (1 + e / scale) of their squared error e, which stops growing at `limit`, times their
// weight if there are any. With `algebraic` the rows are those of the direct linear transform, and
// `h` must be the identity.
std::vector<f64> homographySums(Input pairs, Input weights, Numbers h, f64 limit, f64 scale,
                                bool algebraic) {
  checkPairs(pairs);
  require(h.size() == 9, "a model is nine doubles");
  require(weights.empty() || (weights.is<f64>(1) && weights.cols == pairs.cols),
          "one weight for each pair");
  constexpr size_t kBlock = 4096;
  const int blocks = divideUp<size_t>(pairs.cols, kBlock);
  std::vector<f64> totals(blocks * kSums);
  parallelTasks(blocks, 4 * kWorkPerPair * pairs.cols, [&](int block) {
    const V one = hn::Set(d, 1.0);
    V sums[kSums];
    for (V& sum : sums) sum = hn::Zero(d);
    const size_t first = block * kBlock;
    forEachVector(d, std::min(kBlock, pairs.cols - first), [&](size_t i, auto lanes) CV_INLINE {
      const Transfer t(pairs, h.data(), first + i, lanes);
      const auto present = hn::FirstN(d, lanes.count);
      const auto counts = hn::And(present, hn::Lt(t.error, hn::Set(d, limit)));
      const auto only = [&](V value) CV_INLINE { return hn::IfThenElseZero(counts, value); };
      const V error = hn::IfThenElse(counts, t.error, hn::Set(d, limit));
      const V trust =
          weights.empty() ? one : hn::Sqrt(lanes.load(d, weights.row<f64>(0) + first + i));
      const V damping = hn::Div(trust, hn::MulAdd(error, hn::Set(d, 1 / scale), one));
      sums[kCost] = hn::Add(sums[kCost],
                            hn::IfThenElseZero(present, hn::Mul(error, hn::Mul(damping, trust))));

      const V root = only(hn::Mul(damping, t.inverseW));  // the weight is damping²
      const V p[] = {hn::Mul(t.x, root), hn::Mul(t.y, root), root};
      const V u = only(algebraic ? t.u : t.mappedU), v = only(algebraic ? t.v : t.mappedV);
      const V squares = hn::MulAdd(u, u, hn::Mul(v, v));
      unrolled<6>([&](int k) CV_INLINE {
        constexpr int kRows[] = {0, 0, 0, 1, 1, 2}, kColumns[] = {0, 1, 2, 1, 2, 2};
        const V product = hn::Mul(p[kRows[k]], p[kColumns[k]]);
        sums[kPlain + k] = hn::Add(sums[kPlain + k], product);
        sums[kByU + k] = hn::MulAdd(product, u, sums[kByU + k]);
        sums[kByV + k] = hn::MulAdd(product, v, sums[kByV + k]);
        sums[kBySquares + k] = hn::MulAdd(product, squares, sums[kBySquares + k]);
      });
      const V du = only(hn::Mul(hn::Sub(u, t.u), damping)),
              dv = only(hn::Mul(hn::Sub(v, t.v), damping));
      const V residuals[] = {du, dv, hn::NegMulSub(u, du, hn::Mul(v, dv))};
      unrolled<9>([&](int k) CV_INLINE {
        sums[kGradient + k] = hn::MulAdd(residuals[k / 3], p[k % 3], sums[kGradient + k]);
      });
    });
    for (int k = 0; k < kSums; k++) totals[block * kSums + k] = hn::ReduceSum(d, sums[k]);
  });
  for (size_t i = kSums; i < totals.size(); i++) totals[i % kSums] += totals[i];
  totals.resize(kSums);
  return totals;
}

CV_KERNEL(homographyErrors);
CV_KERNEL(homographySums);

}  // namespace
}  // namespace cv
