// The weighted spread of samples about each of several means.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

constexpr Tag<f64> d;
constexpr size_t kLanes = hn::MaxLanes(d);
// Samples are centred this many at a time, and stay in the cache while their products are summed.
constexpr size_t kBlock = 64;

// Adds Σ left × right over a block to `sum`, where the two give a vector for each sample.
HWY_INLINE void addProducts(auto left, auto right, f64* sum) {
  constexpr size_t kChains = 4;
  hn::Vec<Tag<f64>> sums[kChains];
  unrolled<kChains>([&](size_t c) CV_INLINE { sums[c] = hn::Zero(d); });
  for (size_t i = 0; i < kBlock; i += kChains) {
    unrolled<kChains>([&](size_t c)
                          CV_INLINE { sums[c] = hn::MulAdd(left(i + c), right(i + c), sums[c]); });
  }
  const auto total = hn::Add(hn::Add(sums[0], sums[1]), hn::Add(sums[2], sums[3]));
  hn::Store(hn::Add(total, hn::Load(d, sum)), d, sum);
}

// For each mean, Σ weight × (sample − mean)(sample − mean)ᵀ, with a column of `weights` for each.
// `scatters` takes a square of rows for each mean or, with a single row for each, the diagonals.
void weightedScatters(Input samples, Input weights, Input means, Output scatters) {
  require(samples.is<f64>(1) && weights.is<f64>(1) && means.is<f64>(1) && scatters.is<f64>(1),
          "all are doubles");
  require(!means.empty() && weights.rows == samples.rows && weights.cols == means.rows &&
              means.cols == samples.cols && scatters.cols == samples.cols,
          "the sizes disagree");
  const size_t features = samples.cols, width = roundUp(features, kLanes);
  const size_t height = scatters.rows == means.rows ? 1 : features;
  require(static_cast<u64>(scatters.rows) == u64{height} * means.rows, "a square for each mean");

  parallelTasks(means.rows, 2.0 * samples.rows * (height + 8) * width * means.rows, [&](int k) {
    const Scratch<f64> centred(u64{kBlock} * width), weighted(centred.size());
    const Scratch<f64> sums(u64{height} * width, 0);
    for (size_t next = 0; next < static_cast<size_t>(samples.rows);) {
      size_t filled = 0;
      for (; filled < kBlock && next < static_cast<size_t>(samples.rows); next++) {
        const f64 weight = weights.row<f64>(next)[k];
        if (weight == 0) continue;
        const size_t start = filled++ * width;
        forEachVector(d, features, [&](size_t f, auto lanes) CV_INLINE {
          const auto offset = hn::Sub(lanes.load(d, samples.row<f64>(next) + f),
                                      lanes.load(d, means.row<f64>(k) + f));
          hn::Store(offset, d, &centred[start + f]);
          hn::Store(hn::Mul(offset, hn::Set(d, weight)), d, &weighted[start + f]);
        });
      }
      std::fill(centred.begin() + filled * width, centred.end(), 0);
      std::fill(weighted.begin() + filled * width, weighted.end(), 0);
      for (size_t y = 0; y < height; y++) {
        for (size_t x = y / kLanes * kLanes; x < width; x += kLanes) {
          const auto right = [&](size_t i)
                                 CV_INLINE { return hn::Load(d, &centred[i * width + x]); };
          const auto same = [&](size_t i)
                                CV_INLINE { return hn::Load(d, &weighted[i * width + x]); };
          const auto one = [&](size_t i) CV_INLINE { return hn::Set(d, weighted[i * width + y]); };
          if (height == 1) addProducts(same, right, &sums[x]);
          else addProducts(one, right, &sums[y * width + x]);
        }
      }
    }
    for (size_t y = 0; y < height; y++) {
      f64* const row = scatters.row<f64>(k * height + y);
      for (size_t x = 0; x < features; x++) row[x] = sums[std::min(x, y) * width + std::max(x, y)];
    }
  });
}

CV_KERNEL(weightedScatters);

}  // namespace
}  // namespace cv
