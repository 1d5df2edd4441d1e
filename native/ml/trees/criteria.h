// What a tree minimises. A criterion sums samples into `width` doubles, and rates such sums.
//
// Each term is first rounded to a grid on which no sum can lose a bit. So sums are the same in any
// order and on any number of threads, and a histogram can be had by subtracting two others.
#pragma once

#include <span>

#include "ml/trees/binned.h"
#include "runtime/scratch.h"
#include "runtime/simd.h"

namespace cv::trees {

// What is known of a sample: a negative gradient and a hessian, or a class and a weight.
struct Target {
  f32 value;
  f32 weight;
};

using Rows = std::span<const u32>;

// The best way to cut a sequence of bins in two.
struct Cut {
  f64 score = -INFINITY;  // of both parts together
  int leftBins = 0;
};

// Multiples of a power of two, so coarse that `count` terms of up to `largest` add up exactly.
struct Grid {
  Grid(f64 largest, size_t count) {
    int exponent;
    std::frexp(std::max(largest * count, 1e-60), &exponent);
    step = std::ldexp(1.0, exponent - 51);
    rounder = 0x1.8p52 * step;
  }

  f64 step;
  f64 rounder;  // adding this and taking it away again rounds to the grid
};

// The largest magnitude of either field.
inline Target largestOf(std::span<const Target> targets) {
  const Tag<f32> d;
  auto largest = hn::Zero(d);
  forEachVector(d, 2 * targets.size(), [&](size_t i, auto lanes) CV_INLINE {
    largest =
        hn::Max(largest, hn::Abs(lanes.load(d, reinterpret_cast<const f32*>(targets.data()) + i)));
  });
  return {hn::ReduceMax(d, hn::DupEven(largest)), hn::ReduceMax(d, hn::DupOdd(largest))};
}

// The second-order estimate of a loss (Chen and Guestrin, "XGBoost", 2016, equations 5 to 7). With
// weighted responses for gradients it is the squared error, and for two classes Gini's impurity.
class Gradients {
 public:
  using Pair = hn::Full128<f64>;

  struct Settings {
    f64 l2;         // added to each sum of hessians
    f64 minWeight;  // the least sum of hessians in a leaf
    f64 tolerance;  // a node whose samples all lie this near to its value is not split
  };

  Gradients(std::span<const Target> targets, size_t bagSize, const Settings& settings)
      : targets_(targets.data()), settings_(settings) {
    const Target largest = largestOf(targets);
    const Grid values(largest.value, bagSize), weights(largest.weight, bagSize);
    rounder_ = hn::Dup128VecFromValues(Pair(), values.rounder, weights.rounder);
    least_ = hn::Dup128VecFromValues(Pair(), -INFINITY, weights.step);
    settings_.minWeight = std::max(settings.minWeight, weights.step);
  }

  static constexpr size_t width() { return 2; }
  const Target* targetOf(u32 row) const { return targets_ + row; }

  // No weight is rounded to 0, so that a bin with a sample in it never looks empty.
  hn::Vec<Pair> term(u32 row) const {
    const auto given = hn::PromoteTo(Pair(), hn::LoadU(hn::Full64<f32>(), &targets_[row].value));
    return hn::Max(hn::Sub(hn::Add(given, rounder_), rounder_), least_);
  }

  static void add(f64* sums, hn::Vec<Pair> term) {
    hn::Store(hn::Add(hn::Load(Pair(), sums), term), Pair(), sums);
  }
  void add(f64* sums, u32 row) const { add(sums, term(row)); }
  static void merge(f64* sums, const f64* more) { add(sums, hn::Load(Pair(), more)); }

  f64 weight(const f64* sums) const { return sums[1]; }
  f64 value(const f64* sums) const { return sums[1] > 0 ? sums[0] / (sums[1] + settings_.l2) : 0; }
  f64 score(const f64* sums) const { return sums[0] * value(sums); }
  // By how much a leaf with these sums lowers the loss.
  f64 merit(const f64* sums) const { return score(sums); }

  bool isSettled(const f64* sums, Rows rows) const {
    if (sums[1] < 2 * settings_.minWeight) return true;
    const f64 mean = sums[0] / sums[1];
    const f64 slack = settings_.tolerance + 0x1p-22 * std::abs(mean);
    return std::all_of(rows.begin(), rows.end(), [&](u32 row) {
      const auto [value, weight] = targets_[row];
      return std::abs(value - mean * weight) <= slack * weight;
    });
  }

  // Categories are sorted by each of some keys, and cut like numbers. One key finds the best of all
  // subsets here (Fisher, "On grouping for maximum homogeneity", 1958).
  std::vector<int> keys(const f64*) const { return {0}; }
  f64 rank(const f64* sums, int) const { return value(sums); }

  size_t workSize() const { return 3 * kStride; }

  Cut bestCut(const f64* histogram, std::span<const u8> order, const f64* total, f64* work) const {
    const Tag<f64> d;
    f64 *gradients = work, *hessians = work + kStride, *scores = work + 2 * kStride;
    const size_t cuts = order.size() - 1;
    f64 gradient = 0, hessian = 0;
    for (size_t i = 0; i < cuts; i++) {
      gradients[i] = gradient += histogram[2 * order[i]];
      hessians[i] = hessian += histogram[2 * order[i] + 1];
    }
    const auto l2 = hn::Set(d, settings_.l2), none = hn::Set(d, -INFINITY);
    auto best = none;
    for (size_t i = 0; i < cuts; i += hn::Lanes(d)) {
      const auto gLeft = hn::Load(d, gradients + i), gRight = hn::Sub(hn::Set(d, total[0]), gLeft);
      const auto hLeft = hn::Load(d, hessians + i), hRight = hn::Sub(hn::Set(d, total[1]), hLeft);
      const auto isHeavy = hn::Ge(hn::Min(hLeft, hRight), hn::Set(d, settings_.minWeight));
      const auto left = hn::Add(hLeft, l2), right = hn::Add(hRight, l2);
      const auto above =
          hn::Add(hn::Mul(hn::Mul(gLeft, gLeft), right), hn::Mul(hn::Mul(gRight, gRight), left));
      const auto score = hn::IfThenElse(hn::And(isHeavy, hn::FirstN(d, cuts - i)),
                                        hn::Div(above, hn::Mul(left, right)), none);
      hn::Store(score, d, scores + i);
      best = hn::Max(best, score);
    }
    best = hn::MaxOfLanes(d, best);
    for (size_t i = 0; i < cuts; i += hn::Lanes(d)) {
      const intptr_t lane = hn::FindFirstTrue(d, hn::Eq(hn::Load(d, scores + i), best));
      if (lane >= 0) return {hn::GetLane(best), static_cast<int>(i + lane + 1)};
    }
    return {};
  }

 private:
  static constexpr size_t kStride = kMaxBins + 8;

  const Target* targets_;
  Settings settings_;
  hn::Vec<Pair> rounder_, least_;
};

// Gini's impurity (Breiman and others, "Classification and regression trees", 1984). The sums are
// the weight of each class, padded to whole vectors.
class Classes {
 public:
  Classes(std::span<const Target> targets, size_t bagSize, int count)
      : targets_(targets.data()),
        count_(count),
        width_(roundUp<size_t>(count, hn::Lanes(Tag<f64>()))),
        grid_(largestOf(targets).weight, bagSize) {
    const auto isClass = [&](Target target) { return target.value >= 0 && target.value < count; };
    require(std::all_of(targets.begin(), targets.end(), isClass), "a class is out of range");
  }

  size_t width() const { return width_; }

  void add(f64* sums, u32 row) const {
    const auto [label, weight] = targets_[row];
    sums[static_cast<int>(label)] += std::max(weight + grid_.rounder - grid_.rounder, grid_.step);
  }

  void merge(f64* sums, const f64* more) const {
    for (size_t k = 0; k < width_; k += hn::Lanes(d)) {
      hn::Store(hn::Add(hn::Load(d, sums + k), hn::Load(d, more + k)), d, sums + k);
    }
  }

  f64 weight(const f64* sums) const {
    auto total = hn::Zero(d);
    for (size_t k = 0; k < width_; k += hn::Lanes(d)) total = hn::Add(total, hn::Load(d, sums + k));
    return hn::ReduceSum(d, total);
  }

  f64 value(const f64* sums) const { return std::max_element(sums, sums + count_) - sums; }
  f64 merit(const f64* sums) const { return *std::max_element(sums, sums + count_); }

  f64 score(const f64* sums) const {
    f64 squares = 0;
    for (int k = 0; k < count_; k++) squares += sums[k] * sums[k];
    return squares / weight(sums);
  }

  bool isSettled(const f64* sums, Rows) const { return merit(sums) == weight(sums); }

  // The share of one class is the exact key for two classes. For more, the largest few are tried.
  std::vector<int> keys(const f64* total) const {
    constexpr size_t kMostKeys = 8;
    std::vector<int> classes;
    for (int k = 0; k < count_; k++) {
      if (total[k] <= 0) continue;
      const auto isSmaller = [&](int other) { return total[other] < total[k]; };
      classes.insert(std::find_if(classes.begin(), classes.end(), isSmaller), k);
      if (classes.size() > kMostKeys) classes.pop_back();
    }
    if (classes.size() == 2) classes.pop_back();
    return classes;
  }
  f64 rank(const f64* sums, int key) const { return sums[key] / weight(sums); }

  size_t workSize() const { return width_; }

  Cut bestCut(const f64* histogram, std::span<const u8> order, const f64* total, f64* work) const {
    const f64 whole = weight(total);
    std::fill_n(work, width_, 0.0);
    Cut best;
    for (size_t i = 0; i + 1 < order.size(); i++) {
      const f64* bin = histogram + order[i] * width_;
      auto weights = hn::Zero(d), leftSquares = weights, rightSquares = weights;
      for (size_t k = 0; k < width_; k += hn::Lanes(d)) {
        const auto left = hn::Add(hn::Load(d, work + k), hn::Load(d, bin + k));
        const auto right = hn::Sub(hn::Load(d, total + k), left);
        hn::Store(left, d, work + k);
        weights = hn::Add(weights, left);
        leftSquares = hn::MulAdd(left, left, leftSquares);
        rightSquares = hn::MulAdd(right, right, rightSquares);
      }
      const f64 left = hn::ReduceSum(d, weights), right = whole - left;
      const auto above =
          hn::MulAdd(leftSquares, hn::Set(d, right), hn::Mul(rightSquares, hn::Set(d, left)));
      const f64 score = hn::ReduceSum(d, above) / (left * right);
      if (score > best.score) best = {score, static_cast<int>(i + 1)};
    }
    return best;
  }

 private:
  static constexpr Tag<f64> d{};

  const Target* targets_;
  int count_;
  size_t width_;
  Grid grid_;
};

}  // namespace cv::trees
