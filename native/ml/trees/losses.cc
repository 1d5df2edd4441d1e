// The work of a boosting round around the growing of its trees. Each matrix has a column for each
// sample, and `scores` and `targets` have a row for each tree of the round.
#include <span>

#include "ml/trees/criteria.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/vector_math.h"

namespace cv::trees {
namespace {

enum Loss { kSquared = 0, kAbsolute = 1, kHuber = 3, kDeviance = 4 };

constexpr Tag<f32> d;
using Floats32 = hn::Vec<Tag<f32>>;

// Keeps a sample that is fitted perfectly from looking as if it had no weight.
constexpr f32 kLeastHessian = 1e-16f;

template <class T>
bool isRowOf(const auto& mat, int samples) {
  return mat.template is<T>(1) && mat.rows == 1 && mat.cols == samples;
}

void requireRound(const Input& responses, const Input& weights, const Input& scores,
                  const Output& targets) {
  require(isRowOf<f32>(responses, scores.cols) && isRowOf<f32>(weights, scores.cols) &&
              scores.is<f32>(1) && !scores.empty() && targets.is<f32>(2) &&
              sameSize(targets, scores),
          "responses, weights, scores and targets must agree");
}

// Calls `body(i, lanes)` on vectors of samples, from several threads.
void forEachSample(size_t samples, f64 workPerSample, const auto& body) {
  constexpr size_t kBlock = 256;
  parallelFor(divideUp(samples, kBlock), kBlock * workPerSample, [&](size_t begin, size_t end) {
    const size_t first = begin * kBlock;
    forEachVector(d, std::min(end * kBlock, samples) - first,
                  [&](size_t i, auto lanes) CV_INLINE { body(first + i, lanes); });
  });
}

// 1 / (1 + e^x), kept from underflow.
HWY_INLINE Floats32 chanceAgainst(Floats32 x) {
  const auto one = hn::Set(d, 1), limit = hn::Set(d, 40);
  return hn::Div(one, hn::Add(one, vectorExp(hn::Clamp(x, hn::Neg(limit), limit))));
}

void softmaxTargets(const Input& labels, const Input& weights, const Input& scores,
                    const Output& targets) {
  const int classes = scores.rows;
  // Friedman's factor, which allows for all the classes' scores moving at once.
  const auto factor = hn::Set(d, classes / (classes - 1.0f));
  forEachSample(scores.cols, 40.0 * classes, [&](size_t i, auto lanes) CV_INLINE {
    const auto score = [&](int k) CV_INLINE { return lanes.load(d, scores.row<f32>(k) + i); };
    auto top = score(0), sum = hn::Zero(d);
    for (int k = 1; k < classes; k++) top = hn::Max(top, score(k));
    for (int k = 0; k < classes; k++) {
      const auto odds = vectorExp(hn::Max(hn::Sub(score(k), top), hn::Set(d, -40)));
      lanes.store(odds, targets.row<f32>(k) + 2 * i);
      sum = hn::Add(sum, odds);
    }
    const auto label = lanes.load(d, labels.row<f32>(0) + i);
    const auto weight = lanes.load(d, weights.row<f32>(0) + i);
    const auto one = hn::Set(d, 1), scale = hn::Div(one, sum);
    for (int k = 0; k < classes; k++) {
      f32* target = targets.row<f32>(k) + 2 * i;
      const auto p = hn::Mul(lanes.load(d, target), scale);
      const auto truth = hn::IfThenElseZero(hn::Eq(label, hn::Set(d, k)), one);
      const auto hessian = hn::Mul(factor, hn::Mul(p, hn::Sub(one, p)));
      lanes.storePixels({hn::Mul(weight, hn::Sub(truth, p)),
                         hn::Mul(weight, hn::Max(hessian, hn::Set(d, kLeastHessian)))},
                        target);
    }
  });
}

// The least value at which the weights up to it reach `share` of the total; where they reach it
// exactly, the mean of that value and the next. It reorders `items`, of which none is NaN.
f64 quantileOf(std::span<Target> items, f64 share) {
  if (items.empty()) return 0;
  const auto weightOf = [](std::span<Target> some) {
    f64 sum = 0;
    for (const Target& item : some) sum += item.weight;
    return sum;
  };
  const auto byValue = [](Target a, Target b) { return a.value < b.value; };
  f64 wanted = share * weightOf(items);
  while (items.size() > 1) {
    const size_t half = items.size() / 2;
    std::nth_element(items.begin(), items.begin() + half, items.end(), byValue);
    const auto lower = items.first(half);
    const f64 below = weightOf(lower);
    if (below == wanted) {
      const f64 last = std::max_element(lower.begin(), lower.end(), byValue)->value;
      return (last + items[half].value) / 2;
    }
    items = below > wanted ? lower : items.subspan(half);
    if (below < wanted) wanted -= below;
  }
  return items[0].value;
}

}  // namespace

// The negative gradient and the hessian of a loss (Friedman, "Greedy function approximation",
// 2001). For deviance the responses are class numbers, and two classes share one score.
void lossTargets(Input responses, Input weights, Input scores, Output targets, int loss,
                 f64 huberDelta) {
  requireRound(responses, weights, scores, targets);
  if (scores.rows > 1) return softmaxTargets(responses, weights, scores, targets);
  forEachSample(scores.cols, 20, [&](size_t i, auto lanes) CV_INLINE {
    const auto response = lanes.load(d, responses.row<f32>(0) + i);
    const auto score = lanes.load(d, scores.row<f32>(0) + i);
    const auto one = hn::Set(d, 1), delta = hn::Set(d, huberDelta);
    auto gradient = hn::Sub(response, score), hessian = one;
    if (loss == kAbsolute) {
      gradient = hn::IfThenZeroElse(hn::Eq(response, score), hn::CopySignToAbs(one, gradient));
    } else if (loss == kHuber) {
      gradient = hn::Clamp(gradient, hn::Neg(delta), delta);
    } else if (loss == kDeviance) {
      const auto sign = hn::Sub(hn::Add(response, response), one);
      const auto wrong = chanceAgainst(hn::Mul(sign, score));
      gradient = hn::Mul(sign, wrong);
      hessian = hn::Max(hn::Mul(wrong, hn::Sub(one, wrong)), hn::Set(d, kLeastHessian));
    }
    const auto weight = lanes.load(d, weights.row<f32>(0) + i);
    lanes.storePixels({hn::Mul(weight, gradient), hn::Mul(weight, hessian)},
                      targets.row<f32>(0) + 2 * i);
  });
}
CV_KERNEL(lossTargets);

// The weighted responses and the weights of AdaBoost, exp(-rate × sign × score), or of LogitBoost
// (Friedman, Hastie and Tibshirani, "Additive logistic regression", 2000, algorithms 1 to 4).
void adaBoostTargets(Input signs, Input weights, Input scores, Output targets, f64 rate,
                     bool isLogit) {
  requireRound(signs, weights, scores, targets);
  require(scores.rows == 1, "there must be one score for each sample");
  constexpr f32 kLargestResponse = 10;
  const f32 *sign = signs.row<f32>(0), *score = scores.row<f32>(0), *given = weights.row<f32>(0);
  f32 worst = INFINITY;
  for (int i = 0; i < scores.cols; i++) {
    if (given[i] > 0) worst = std::min(worst, sign[i] * score[i]);
  }
  forEachSample(scores.cols, 20, [&](size_t i, auto lanes) CV_INLINE {
    auto response = lanes.load(d, sign + i);
    const auto margin = hn::Mul(response, lanes.load(d, score + i));
    Floats32 weight;
    if (isLogit) {
      const auto right = chanceAgainst(hn::Neg(margin));
      weight = hn::Mul(right, chanceAgainst(margin));
      response = hn::Div(response, hn::Max(right, hn::Set(d, 1 / kLargestResponse)));
    } else {
      const auto exponent = hn::Mul(hn::Sub(hn::Set(d, worst), margin), hn::Set(d, rate));
      weight = vectorExp(hn::Clamp(exponent, hn::Set(d, -40), hn::Zero(d)));
    }
    weight = hn::Mul(weight, lanes.load(d, given + i));
    lanes.storePixels({hn::Mul(weight, response), weight}, targets.row<f32>(0) + 2 * i);
  });
}
CV_KERNEL(adaBoostTargets);

// Adds to each score the value of its sample's leaf. `values` has a row for each tree.
void addLeafValues(Input leaves, Input values, InOut scores) {
  require(leaves.is<i32>(1) && scores.is<f32>(1) && sameSize(leaves, scores) && values.is<f32>(1) &&
              values.rows == leaves.rows && values.cols > 0,
          "leaves, values and scores must agree");
  const Tag<i32> di;
  const auto last = hn::Set(di, values.cols - 1);
  forEachSample(scores.cols, 25.0 * scores.rows, [&](size_t i, auto lanes) CV_INLINE {
    for (int k = 0; k < scores.rows; k++) {
      const auto leaf = hn::Clamp(lanes.load(di, leaves.row<i32>(k) + i), hn::Zero(di), last);
      f32* score = scores.row<f32>(k) + i;
      lanes.store(hn::Add(lanes.load(d, score), hn::GatherIndex(d, values.row<f32>(k), leaf)),
                  score);
    }
  });
}
CV_KERNEL(addLeafValues);

f64 weightedQuantile(Input values, Input weights, f64 share) {
  require(isRowOf<f32>(values, values.cols) && isRowOf<f32>(weights, values.cols),
          "there must be a weight for each value");
  const Scratch<Target> items(values.cols);
  size_t count = 0;
  for (int i = 0; i < values.cols; i++) {
    items[count] = {values.row<f32>(0)[i], weights.row<f32>(0)[i]};
    count += items[count].weight > 0 && !std::isnan(items[count].value);
  }
  return quantileOf({items.data(), count}, share);
}
CV_KERNEL(weightedQuantile);

// For each node that is a leaf, the median residual of the samples in the bag, and one step from
// there towards Huber's estimate (Friedman 2001, algorithms 3 and 4).
std::vector<f64> robustLeafValues(Input responses, Input weights, Input scores, Input bag,
                                  Input leaves, int nodes, f64 huberDelta) {
  const int samples = leaves.cols;
  require(isRowOf<f32>(responses, samples) && isRowOf<f32>(weights, samples) &&
              isRowOf<f32>(scores, samples) && isRowOf<u8>(bag, samples) &&
              isRowOf<i32>(leaves, samples) && nodes > 0 && nodes / 2 <= samples,
          "the matrices must have a column for each sample");
  const auto forEachInBag = [&](const auto& visit) {
    for (int i = 0; i < samples; i++) {
      const Target item{responses.row<f32>(0)[i] - scores.row<f32>(0)[i], weights.row<f32>(0)[i]};
      const int leaf = leaves.row<i32>(0)[i];
      require(leaf >= 0 && leaf < nodes, "a leaf is out of range");
      if (bag.row<u8>(0)[i] && item.weight > 0 && !std::isnan(item.value)) visit(leaf, item);
    }
  };
  std::vector<u32> starts(size_t{2} + nodes);
  forEachInBag([&](int leaf, Target) { starts[leaf + 2]++; });
  for (size_t i = 1; i < starts.size(); i++) starts[i] += starts[i - 1];
  const Scratch<Target> sorted(starts.back());
  forEachInBag([&](int leaf, Target item) { sorted[starts[leaf + 1]++] = item; });

  std::vector<f64> values(nodes);
  parallelTasks(nodes, 500.0 * samples, [&](int leaf) {
    const std::span<Target> items(&sorted[starts[leaf]], &sorted[starts[leaf + 1]]);
    const f64 median = quantileOf(items, 0.5);
    f64 pull = 0, total = 0;
    for (const auto [residual, weight] : items) {
      pull += weight * std::max(-huberDelta, std::min(residual - median, huberDelta));
      total += weight;
    }
    values[leaf] = total > 0 ? median + pull / total : 0;
  });
  return values;
}
CV_KERNEL(robustLeafValues);

}  // namespace cv::trees
