// The loops that fitting an affine transform in N dimensions needs. A datum is a source point and
// then its target; a model is N rows of N + 1 values.
#include "calib3d/robust/model.h"

namespace cv::robust {
namespace {

template <size_t N>
struct Affine {
  static constexpr size_t kRows = 2 * N, kSize = N * (N + 1);

  // One row: the source point, 1, and the residual.
  static HWY_INLINE Rows<1, 2 * N + 1> rows(const V (&model)[kSize], const V (&pair)[kRows]) {
    Rows<1, 2 * N + 1> terms;
    auto& [row] = terms.rows;
    terms.error = hn::Zero(d);
    row[N] = hn::Set(d, 1.0);
    for (size_t k = 0; k < N; k++) {
      const V residual = hn::Sub(affineRow<N>(model + k * (N + 1), pair), pair[N + k]);
      row[k] = pair[k];
      row[N + 1 + k] = residual;
      terms.error = hn::MulAdd(residual, residual, terms.error);
    }
    return terms;
  }

  static HWY_INLINE Fraction error(const V (&model)[kSize], const V (&pair)[kRows]) {
    return {rows(model, pair).error, hn::Set(d, 1.0)};
  }
};

std::vector<f64> affineMoments(Input pairs, Numbers model, f64 limit, f64 scale) {
  std::vector<f64> result;
  withConstant<2, 3>(pairs.rows / 2, [&]<int N>() {
    const auto rowsOf = [](const auto&... both) CV_INLINE { return Affine<N>::rows(both...); };
    result = moments<Affine<N>, 2 * N + 1>(pairs, model, limit, scale, rowsOf);
  });
  return result;
}

CV_KERNEL(affineMoments);
CV_MODEL_KERNELS(affine2D, Affine<2>, Affine<2>);
CV_MODEL_KERNELS(affine3D, Affine<3>, Affine<3>);

}  // namespace
}  // namespace cv::robust
