// Medians of squared errors: a row for each hypothesis, a column for each datum.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

// Copies the errors below `limit` to the start of `kept`, and returns their number.
size_t keepBelow(const f64* errors, size_t length, f64 limit, const Scratch<f64>& kept) {
  const Tag<f64> d;
  size_t count = 0;
  forEachVector(d, length, [&](size_t i, auto lanes) CV_INLINE {
    const auto error = lanes.load(d, errors + i);
    const auto wanted = hn::And(hn::Lt(error, hn::Set(d, limit)), hn::FirstN(d, lanes.count));
    count += hn::CompressStore(error, wanted, d, &kept[count]);
  });
  return count;
}

f64 select(const Scratch<f64>& values, size_t count, size_t rank) {
  std::nth_element(values.begin(), &values[rank], &values[count]);
  return values[rank];
}

// Returns each row's median, or infinity where counting shows that it is not below `toBeat`.
std::vector<f64> medianScores(Input errors, f64 toBeat) {
  require(errors.is<f64>(1) && !errors.empty(), "errors are rows of doubles");
  const size_t middle = errors.cols / 2;
  std::vector<f64> medians(errors.rows, std::numeric_limits<f64>::infinity());
  parallelFor(errors.rows, 24.0 * errors.cols, [&](int begin, int end) {
    const Scratch<f64> below(errors.cols);
    for (int y = begin; y < end; y++) {
      const size_t count = keepBelow(errors.row<f64>(y), errors.cols, toBeat, below);
      if (count > middle) medians[y] = select(below, count, middle);
    }
  });
  return medians;
}

// Returns the median of the errors in one row that are below `limit`, and their number.
std::vector<f64> medianBelow(Input errors, f64 limit) {
  require(errors.is<f64>(1) && errors.rows == 1, "errors are a row of doubles");
  const Scratch<f64> below(errors.cols);
  const size_t count = keepBelow(errors.row<f64>(0), errors.cols, limit, below);
  if (count == 0) return {0, 0};
  return {select(below, count, count / 2), static_cast<f64>(count)};
}

CV_KERNEL(medianBelow);
CV_KERNEL(medianScores);

}  // namespace
}  // namespace cv
