// Finds the best split of a node. Every split is a cut of some order of one variable's bins.
#pragma once

#include <array>
#include <bit>
#include <numeric>

#include "ml/trees/criteria.h"

namespace cv::trees {

struct Split {
  f64 score = -INFINITY;
  int variable = -1;
  int lastLeftBin = 0;  // of an ordered variable
  std::array<u8, kMaxBins> goesLeft;
};

// Keeps the best split among the variables that it is shown. Of equals, that is the first.
template <class Criterion>
class SplitSearch {
 public:
  // Without `learnsMissing`, the missing values of ordered variables always go right.
  SplitSearch(const Binned& data, const Criterion& criterion, bool learnsMissing)
      : data_(data),
        criterion_(criterion),
        learnsMissing_(learnsMissing),
        leftSums_(criterion.width()),
        work_(criterion.workSize(), 0) {
    std::iota(everyBin_.begin(), everyBin_.end(), 0);
  }

  void start(const f64* total) {
    total_ = total;
    best_.score = -INFINITY;
    best_.variable = -1;
  }

  const Split& best() const { return best_; }
  const f64* leftSums() const { return leftSums_.data(); }

  // Tries a variable whose histogram is at hand.
  void tryHistogram(int variable, const f64* histogram) {
    const auto [missingBin, isCategorical] = data_.variables[variable];
    if (!isCategorical) {
      const size_t bins = missingBin + isFilled(histogram, missingBin);
      return tryBins(variable, histogram, {everyBin_.data(), bins});
    }
    u8 filled[kMaxBins];
    size_t count = 0;
    for (int bin = 0; bin <= missingBin; bin++) {
      if (isFilled(histogram, bin)) filled[count++] = bin;
    }
    tryBins(variable, histogram, {filled, count});
  }

  // Tries a variable from the samples, in time that does not grow with the number of empty bins.
  void trySamples(int variable, Rows rows) {
    const Criterion criterion = criterion_;
    const size_t width = criterion.width();
    if (sparse_.size() == 0) sparse_ = Scratch<f64>(kMaxBins * width, 0);
    f64* histogram = sparse_.data();
    const u8* bins = data_.byVariable.row<u8>(variable);
    u64 seen[kMaxBins / 8] = {};
    for (const u32 row : rows) {
      const size_t bin = bins[row];
      reinterpret_cast<u8*>(seen)[bin] = 1;
      criterion.add(histogram + bin * width, row);
    }
    u8 filled[kMaxBins];
    size_t count = 0;
    for (int word = 0; word <= data_.variables[variable].missingBin / 8; word++) {
      for (u64 bits = seen[word]; bits; bits &= bits - 1) {
        filled[count++] = 8 * word + std::countr_zero(bits) / 8;
      }
    }
    tryBins(variable, histogram, {filled, count});
    for (size_t i = 0; i < count; i++) std::fill_n(histogram + filled[i] * width, width, 0.0);
  }

 private:
  bool isFilled(const f64* histogram, int bin) const {
    return criterion_.weight(histogram + bin * criterion_.width()) > 0;
  }

  void tryBins(int variable, const f64* histogram, std::span<const u8> rising) {
    const size_t count = rising.size();
    if (count < 2) return;
    const auto [missingBin, isCategorical] = data_.variables[variable];
    u8 order[kMaxBins];
    if (!isCategorical) {
      tryOrder(variable, histogram, rising);
      if (!learnsMissing_ || rising.back() != missingBin) return;
      std::rotate_copy(rising.begin(), rising.end() - 1, rising.end(), order);
      return tryOrder(variable, histogram, {order, count});
    }
    for (const int key : criterion_.keys(total_)) {
      std::pair<f64, u8> ranked[kMaxBins];
      for (size_t i = 0; i < count; i++) {
        const f64 rank = criterion_.rank(histogram + rising[i] * criterion_.width(), key);
        ranked[i] = {std::isnan(rank) ? 0 : rank, rising[i]};
      }
      std::sort(ranked, ranked + count);
      for (size_t i = 0; i < count; i++) order[i] = ranked[i].second;
      tryOrder(variable, histogram, {order, count});
    }
  }

  void tryOrder(int variable, const f64* histogram, std::span<const u8> order) {
    const Cut cut = criterion_.bestCut(histogram, order, total_, work_.data());
    const auto [missingBin, isCategorical] = data_.variables[variable];
    // Missing values alone on the left mirror a cut that has been tried, with them on the right.
    const bool isMirror = !isCategorical && cut.leftBins == 1 && order[0] == missingBin;
    if (!(cut.score > best_.score) || isMirror) return;
    best_.score = cut.score;
    best_.variable = variable;
    const auto left = order.first(cut.leftBins), right = order.subspan(cut.leftBins);
    std::fill(leftSums_.begin(), leftSums_.end(), 0.0);
    for (const u8 bin : left) {
      criterion_.merge(leftSums_.data(), histogram + bin * criterion_.width());
    }

    // What this node has not seen goes with the greater weight.
    const bool isLeftHeavier = 2 * criterion_.weight(leftSums()) > criterion_.weight(total_);
    auto& goesLeft = best_.goesLeft;
    if (isCategorical) {
      goesLeft.fill(isLeftHeavier);
      for (const u8 bin : left) goesLeft[bin] = true;
      for (const u8 bin : right) goesLeft[bin] = false;
      return;
    }
    // The threshold lies midway across the empty bins, but only a missing value counts as missing.
    const auto filled = [&](u8 bin) { return isFilled(histogram, bin); };
    const auto next = std::find_if(right.begin(), right.end() - 1, filled);
    best_.lastLeftBin = *next == missingBin ? missingBin - 1 : (left.back() + *next - 1) / 2;
    goesLeft.fill(false);
    std::fill_n(goesLeft.begin(), best_.lastLeftBin + 1, true);
    goesLeft[missingBin] =
        learnsMissing_ && (filled(missingBin) ? left.front() == missingBin : isLeftHeavier);
  }

  const Binned& data_;
  const Criterion& criterion_;
  bool learnsMissing_;
  const f64* total_ = nullptr;
  Split best_;
  Scratch<f64> leftSums_, work_;
  Scratch<f64> sparse_;  // a histogram of one variable, all zero between uses
  std::array<u8, kMaxBins> everyBin_;
};

}  // namespace cv::trees
