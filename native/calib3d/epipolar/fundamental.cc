// The loops that fitting a fundamental matrix needs. A datum is (x, y) in the first image and
// (u, v) in the second, and a model is the nine entries of F, with (u, v, 1) F (x, y, 1)ᵀ = 0.
#include "calib3d/robust/model.h"

namespace cv::robust {
namespace {

// The epipolar lines of a pair: their normals, and the value that both have at its points.
struct Lines {
  V inFirst[2], inSecond[2];
  V value;

  HWY_INLINE Lines(const V (&f)[9], const V (&pair)[4]) {
    for (size_t k = 0; k < 2; k++) {
      inFirst[k] = hn::MulAdd(f[k], pair[2], hn::MulAdd(f[3 + k], pair[3], f[6 + k]));
      inSecond[k] = affineRow<2>(f + 3 * k, pair);
    }
    const V line[] = {inSecond[0], inSecond[1], affineRow<2>(f + 6, pair)};
    value = affineRow<2>(line, pair + 2);
  }

  HWY_INLINE V firstNorm() const { return squaredLength(inFirst[0], inFirst[1]); }
  HWY_INLINE V secondNorm() const { return squaredLength(inSecond[0], inSecond[1]); }
  HWY_INLINE V meanNorm() const {
    return hn::Mul(hn::Add(firstNorm(), secondNorm()), hn::Set(d, 0.5));
  }
};

// Twice Sampson's error, which is the squared distance from either line where the two are alike.
struct Sampson {
  static constexpr size_t kRows = 4, kSize = 9;

  static HWY_INLINE Fraction error(const V (&f)[kSize], const V (&pair)[kRows]) {
    const Lines lines(f, pair);
    return {hn::Mul(lines.value, lines.value), lines.meanNorm()};
  }
};

// The squared distance of whichever point is farther from its line.
struct FartherPoint : Sampson {
  static HWY_INLINE Fraction error(const V (&f)[kSize], const V (&pair)[kRows]) {
    const Lines lines(f, pair);
    return {hn::Mul(lines.value, lines.value), hn::Min(lines.firstNorm(), lines.secondNorm())};
  }
};

// The moments of (Jacobian, residual) for Sampson's error. With `algebraic` the rows are those of
// the eight-point algorithm, whatever `f` is.
std::vector<f64> fundamentalMoments(Input pairs, Numbers f, f64 limit, f64 scale, bool algebraic) {
  const auto rowsOf = [&](const V(&model)[9], const V(&pair)[4]) CV_INLINE {
    const V zero = hn::Zero(d), one = hn::Set(d, 1.0);
    const Lines lines(model, pair);
    const V root = algebraic ? one : hn::Div(one, hn::Sqrt(lines.meanNorm()));
    const V residual = algebraic ? zero : hn::Mul(lines.value, root);
    // Besides q pᵀ, the derivative has a term for the change in each line's normal.
    const V pull = hn::Mul(hn::Mul(residual, root), hn::Set(d, 0.5));
    const V p[] = {pair[0], pair[1], one}, q[] = {pair[2], pair[3], one};
    Rows<1, 10> terms;
    for (size_t i = 0; i < 3; i++) {
      const V moved = i < 2 ? hn::NegMulAdd(pull, lines.inSecond[i], q[i]) : one;
      for (size_t j = 0; j < 3; j++) {
        V slope = hn::Mul(moved, p[j]);
        if (j < 2) slope = hn::NegMulAdd(hn::Mul(pull, lines.inFirst[j]), q[i], slope);
        terms.rows[0][3 * i + j] = hn::Mul(slope, root);
      }
    }
    terms.rows[0][9] = residual;
    terms.error = hn::Mul(residual, residual);
    return terms;
  };
  return moments<Sampson, 10>(pairs, f, limit, scale, rowsOf);
}

CV_KERNEL(fundamentalMoments);
CV_MODEL_KERNELS(fundamental, Sampson, FartherPoint);

}  // namespace
}  // namespace cv::robust
