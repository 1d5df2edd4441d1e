// Ranks hypotheses by their squared errors: a row for each hypothesis, a column for each datum.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

void checkErrors(const Input& errors) {
  require(errors.is<f64>(1) && !errors.empty(), "errors are rows of doubles");
}

// Returns (cost, inliers) for each row. A squared error e costs e / (1 + e / scale), and no more
// than `limit` does; those below `limit` are inliers.
std::vector<f64> consensusScores(Input errors, f64 limit, f64 scale) {
  checkErrors(errors);
  const Tag<f64> d;
  const auto cap = hn::Set(d, limit), slope = hn::Set(d, 1 / scale);
  std::vector<f64> scores(size_t{2} * errors.rows);
  parallelFor(errors.rows, 24.0 * errors.cols, [&](int begin, int end) {
    for (int y = begin; y < end; y++) {
      auto cost = hn::Zero(d);
      size_t inliers = 0;
      forEachVector(d, errors.cols, [&](size_t i, auto lanes) CV_INLINE {
        const auto error = hn::Min(lanes.load(d, errors.row<f64>(y) + i), cap);
        cost = hn::Add(cost, hn::Div(error, hn::MulAdd(error, slope, hn::Set(d, 1.0))));
        inliers += hn::CountTrue(d, hn::And(hn::Lt(error, cap), hn::FirstN(d, lanes.count)));
      });
      scores[2 * y] = hn::ReduceSum(d, cost);
      scores[2 * y + 1] = inliers;
    }
  });
  return scores;
}

// Returns each row's median, or infinity where counting shows that it is not below `toBeat`.
std::vector<f64> medianScores(Input errors, f64 toBeat) {
  checkErrors(errors);
  const Tag<f64> d;
  const size_t middle = errors.cols / 2;
  std::vector<f64> medians(errors.rows, std::numeric_limits<f64>::infinity());
  parallelFor(errors.rows, 24.0 * errors.cols, [&](int begin, int end) {
    const Scratch<f64> below(errors.cols);
    for (int y = begin; y < end; y++) {
      size_t count = 0;
      forEachVector(d, errors.cols, [&](size_t i, auto lanes) CV_INLINE {
        const auto error = lanes.load(d, errors.row<f64>(y) + i);
        const auto wanted = hn::And(hn::Lt(error, hn::Set(d, toBeat)), hn::FirstN(d, lanes.count));
        count += hn::CompressStore(error, wanted, d, &below[count]);
      });
      if (count <= middle) continue;
      std::nth_element(below.begin(), &below[middle], &below[count]);
      medians[y] = below[middle];
    }
  });
  return medians;
}

CV_KERNEL(consensusScores);
CV_KERNEL(medianScores);

}  // namespace
}  // namespace cv
