// The sums of gradients in every bin of every variable, which is where boosting spends its time.
#pragma once

#include <hwy/cache_control.h>

#include "ml/trees/criteria.h"
#include "runtime/parallel.h"

namespace cv::trees {

class Histogram {
 public:
  Histogram() = default;

  Histogram(const Binned& data, const Gradients& criterion, Rows rows, int threads)
      : Histogram(data) {
    const int variables = data.variableCount();
    const f64 work = 20.0 * rows.size() * variables;
    if (threads == 1) {
      fill(data, criterion, rows, 0, variables);
    } else if (variables >= 64 * threads) {
      parallelFor(variables, work / variables,
                  [&](int begin, int end) { fill(data, criterion, rows, begin, end); });
    } else {
      // Another histogram has to be cleared and added, which takes a few samples a bin to repay.
      const int parts = std::clamp<f64>(work / (160.0 * data.binCount()), 1, threads);
      std::vector<Histogram> others(parts);
      parallelTasks(parts, work, [&](int i) {
        const size_t begin = u64{rows.size()} * i / parts, end = u64{rows.size()} * (i + 1) / parts;
        Histogram& part = i == 0 ? *this : others[i] = Histogram(data);
        part.fill(data, criterion, rows.subspan(begin, end - begin), 0, variables);
      });
      for (int i = 1; i < parts; i++) add(others[i], 1);
    }
  }

  explicit operator bool() const { return size_ > 0; }
  const f64* of(const Binned& data, int variable) const {
    return sums_.data() + 2 * data.firstBin[variable];
  }

  void add(const Histogram& other, f64 sign) {
    const Tag<f64> d;
    f64* sums = sums_.data();
    const f64* more = other.sums_.data();
    for (size_t i = 0, size = size_; i < size; i += hn::Lanes(d)) {
      hn::Store(hn::MulAdd(hn::Load(d, more + i), hn::Set(d, sign), hn::Load(d, sums + i)), d,
                sums + i);
    }
  }

 private:
  // With room past the end, so that no byte is too large for a bin's number.
  explicit Histogram(const Binned& data) : size_(2 * data.binCount()), sums_(size_ + 2 * kMaxBins) {
    std::memset(sums_.data(), 0, sums_.size() * sizeof(f64));
  }

  // Samples go in blocks and variables in groups, whose bins stay in the first-level cache.
  void fill(const Binned& data, const Gradients& criterion, Rows rows, int begin, int end) {
    constexpr size_t kBlock = 1024;
    constexpr int kGroup = 8;
    HWY_ALIGN f64 terms[2 * kBlock];
    const int groups = divideUp(end - begin, kGroup);
    for (size_t start = 0; start < rows.size(); start += kBlock) {
      const Rows block = rows.subspan(start, std::min(kBlock, rows.size() - start));
      for (size_t i = 0; i < block.size(); i++) {
        hwy::Prefetch(data.bySample.row<u8>(block[i]) + begin);
        hn::Store(criterion.term(block[i]), Gradients::Pair(), terms + 2 * i);
      }
      for (int group = 0, first = begin; group < groups; group++) {
        const int count = (end - first) / (groups - group);
        withConstant<1, 2, 3, 4, 5, 6, 7, 8>(
            count, [&]<int kCount>() { fillGroup<kCount>(data, block, terms, first); });
        first += count;
      }
    }
  }

  template <int kCount>
  HWY_NOINLINE void fillGroup(const Binned& data, Rows rows, const f64* terms, int first) {
    f64* sums[kCount];
    unrolled<kCount>([&](int j) CV_INLINE { sums[j] = &sums_[2 * data.firstBin[first + j]]; });
    const u8* start = data.bySample.data + first;
    const size_t step = data.bySample.step;
    for (const u32 row : rows) {
      const u8* bins = start + row * step;
      const auto term = hn::Load(Gradients::Pair(), terms);
      terms += 2;
      unrolled<kCount>([&](int j)
                           CV_INLINE { Gradients::add(sums[j] + 2 * size_t{bins[j]}, term); });
    }
  }

  size_t size_ = 0;
  Scratch<f64> sums_;
};

}  // namespace cv::trees
