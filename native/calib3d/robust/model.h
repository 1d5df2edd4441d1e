// The loops that the robust methods run for any kind of model. `data` is a matrix of doubles with a
// column for each datum, and `models` one with a row for each hypothesis. A kind is a struct:
//
//   static constexpr size_t kRows, kSize;  // numbers in a datum, and in a model
//   static Fraction error(const V (&model)[kSize], const V (&datum)[kRows]);
#pragma once

#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

// Registers the kernels `nameScores` and `nameErrors`.
#define CV_MODEL_KERNELS(name, Scored, Measured)                                                \
  constexpr auto name##Scores = &::cv::robust::scores<Scored>;                                  \
  constexpr auto name##Errors = &::cv::robust::errors<Measured>;                                \
  const ::cv::Kernel name##Kernels[] = {{#name "Scores", ::cv::Marshal<name##Scores, false>{}}, \
                                        {#name "Errors", ::cv::Marshal<name##Errors, false>{}}}

namespace cv::robust {

constexpr Tag<f64> d;
using V = hn::Vec<Tag<f64>>;

// A squared error, left undivided so that outliers cost no division. Where the denominator is not
// above zero, the error is infinite.
struct Fraction {
  V numerator, denominator;
};

HWY_INLINE V squaredLength(V x, V y) { return hn::MulAdd(x, x, hn::Mul(y, y)); }

// The product of N + 1 values of `row` with (point, 1).
template <size_t N>
HWY_INLINE V affineRow(const V* row, const V* point) {
  V sum = row[N];
  unrolled<N>([&](size_t k) CV_INLINE { sum = hn::MulAdd(row[k], point[k], sum); });
  return sum;
}

template <class Kind>
void checkData(const Input& data) {
  require(data.is<f64>(1) && data.rows == Kind::kRows && data.cols > 0,
          "data are a column of doubles each");
}

// One model in every lane, and the data that it is held against.
template <class Kind>
struct Trial {
  V model[Kind::kSize];
  const f64* rows[Kind::kRows];

  HWY_INLINE Trial(const Input& data, const f64* values) {
    unrolled<Kind::kSize>([&](size_t k) CV_INLINE { model[k] = hn::Set(d, values[k]); });
    unrolled<Kind::kRows>([&](size_t k) CV_INLINE { rows[k] = data.row<f64>(k); });
  }

  HWY_INLINE void load(size_t i, auto lanes, V (&datum)[Kind::kRows]) const {
    unrolled<Kind::kRows>([&](size_t k) CV_INLINE { datum[k] = lanes.load(d, rows[k] + i); });
  }

  HWY_INLINE Fraction error(size_t i, auto lanes) const {
    V datum[Kind::kRows];
    load(i, lanes, datum);
    return Kind::error(model, datum);
  }
};

template <class Kind>
void forEachModel(const Input& data, const Input& models, const auto& body) {
  checkData<Kind>(data);
  require(models.is<f64>(1) && models.cols == Kind::kSize, "a model is a row of doubles");
  parallelFor(models.rows, 1.5 * Kind::kSize * data.cols, [&](int begin, int end) {
    for (int m = begin; m < end; m++) body(m, Trial<Kind>(data, models.row<f64>(m)));
  });
}

// Row m of `result` gets the squared error of each datum under model m.
template <class Kind>
void errors(Input data, Input models, Output result) {
  require(result.is<f64>(1) && result.rows == models.rows && result.cols == data.cols,
          "one error for each model and datum");
  forEachModel<Kind>(data, models, [&](int m, const Trial<Kind>& trial) CV_INLINE {
    forEachVector(d, data.cols, [&](size_t i, auto lanes) CV_INLINE {
      const auto [numerator, denominator] = trial.error(i, lanes);
      const V error = hn::Div(numerator, denominator);
      const auto valid = hn::And(hn::Gt(denominator, hn::Zero(d)), hn::Ge(error, hn::Zero(d)));
      lanes.store(hn::IfThenElse(valid, error, hn::Inf(d)), result.row<f64>(m) + i);
    });
  });
}

// Returns (cost, inliers) for each model. An inlier's squared error e is below `limit`, and costs
// e / (e + limit); an outlier costs a half. A model may be given up, at an infinite cost, once it
// cannot cost less than `toBeat`.
template <class Kind>
std::vector<f64> scores(Input data, Input models, f64 limit, f64 toBeat) {
  constexpr size_t kBlock = 64;
  std::vector<f64> result(size_t{2} * models.rows);
  forEachModel<Kind>(data, models, [&](int m, const Trial<Kind>& trial) CV_INLINE {
    const V cap = hn::Set(d, limit);
    const size_t count = data.cols;
    V cost = hn::Zero(d);
    size_t seen = 0, inliers = 0;
    while (seen < count && 0.5 * (seen - inliers) < toBeat) {
      const size_t length = std::min(kBlock, count - seen);
      forEachVector(d, length, [&](size_t i, auto lanes) CV_INLINE {
        const auto [numerator, denominator] = trial.error(seen + i, lanes);
        const V bound = hn::Mul(cap, denominator);
        const auto inside = hn::And(hn::Lt(numerator, bound), hn::FirstN(d, lanes.count));
        if (hn::AllFalse(d, inside)) return;
        const V loss = hn::Div(numerator, hn::Add(numerator, bound));
        cost = hn::Add(cost, hn::IfThenElseZero(inside, loss));
        inliers += hn::CountTrue(d, inside);
      });
      seen += length;
    }
    result[2 * m] = seen < count ? std::numeric_limits<f64>::infinity()
                                 : hn::ReduceSum(d, cost) + 0.5 * (count - inliers);
    result[2 * m + 1] = inliers;
  });
  return result;
}

// Adds up N sums over `count` data, in blocks that do not depend on the number of threads.
// `add(i, lanes, sums)` adds the data from i on.
template <size_t N>
std::vector<f64> sumOver(size_t count, const auto& add) {
  constexpr size_t kBlock = 4096;
  const int blocks = divideUp(count, kBlock);
  std::vector<f64> totals(blocks * N);
  parallelTasks(blocks, 5.0 * N * count, [&](int block) {
    V sums[N];
    for (V& sum : sums) sum = hn::Zero(d);
    const size_t first = block * kBlock;
    forEachVector(d, std::min(kBlock, count - first),
                  [&](size_t i, auto lanes) CV_INLINE { add(first + i, lanes, sums); });
    for (size_t k = 0; k < N; k++) totals[block * N + k] = hn::ReduceSum(d, sums[k]);
  });
  for (size_t i = N; i < totals.size(); i++) totals[i % N] += totals[i];
  totals.resize(N);
  return totals;
}

// Geman and McClure's loss e / (1 + e / scale) of squared errors e, which stops growing at `limit`.
struct Loss {
  hn::Mask<Tag<f64>> counts;  // the data that are present and below the limit
  V cost;
  V damping;  // the root of the weight in the normal equations

  HWY_INLINE Loss(V error, f64 limit, f64 scale, size_t lanes) {
    const auto present = hn::FirstN(d, lanes);
    const V one = hn::Set(d, 1.0);
    counts = hn::And(present, hn::Lt(error, hn::Set(d, limit)));
    const V capped = hn::IfThenElse(counts, error, hn::Set(d, limit));
    damping = hn::Div(one, hn::MulAdd(capped, hn::Set(d, 1 / scale), one));
    cost = hn::IfThenElseZero(present, hn::Mul(capped, damping));
  }

  HWY_INLINE V only(V value) const { return hn::IfThenElseZero(counts, value); }
};

// What `moments` needs of a datum: its squared error, and rows such as (Jacobian, residual).
template <size_t kCount, size_t kLength>
struct Rows {
  V error;
  V rows[kCount][kLength];
};

// Returns the weighted sum of r rᵀ over the rows r of all data, as a whole symmetric matrix, and
// then the total loss. `rowsOf(model, datum)` gives those rows.
template <class Kind, size_t kLength>
std::vector<f64> moments(const Input& data, Numbers model, f64 limit, f64 scale,
                         const auto& rowsOf) {
  checkData<Kind>(data);
  require(model.size() == Kind::kSize, "the model has the wrong size");
  constexpr size_t kTriangle = kLength * (kLength + 1) / 2;
  const Trial<Kind> trial(data, model.data());
  const auto add = [&](size_t i, auto lanes, V* sums) CV_INLINE {
    V datum[Kind::kRows];
    trial.load(i, lanes, datum);
    auto terms = rowsOf(trial.model, datum);
    const Loss loss(terms.error, limit, scale, lanes.count);
    sums[kTriangle] = hn::Add(sums[kTriangle], loss.cost);
    if (hn::AllFalse(d, loss.counts)) return;
    unrolled<kLength>([&](auto a) CV_INLINE {
      for (auto& row : terms.rows) row[a] = loss.only(hn::Mul(row[a], loss.damping));
      unrolled<a + 1>([&](size_t b) CV_INLINE {
        V& sum = sums[a * (a + 1) / 2 + b];
        for (const auto& row : terms.rows) sum = hn::MulAdd(row[a], row[b], sum);
      });
    });
  };
  const std::vector<f64> sums = sumOver<kTriangle + 1>(data.cols, add);
  std::vector<f64> result(kLength * kLength + 1, sums[kTriangle]);
  for (size_t a = 0, k = 0; a < kLength; a++) {
    for (size_t b = 0; b <= a; b++) result[a * kLength + b] = result[b * kLength + a] = sums[k++];
  }
  return result;
}

}  // namespace cv::robust
