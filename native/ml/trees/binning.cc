// Divides the range of each variable into bins that hold about equally many samples.
#include <bit>
#include <span>

#include "ml/trees/binned.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv::trees {
namespace {

// Edges are placed by at most this many samples, some 500 for each bin.
constexpr int kMostSurveyed = 1 << 17;

// An integer that sorts as `value` does.
u32 keyOf(f32 value) {
  const u32 bits = std::bit_cast<u32>(std::clamp(value, -kLargestValue, kLargestValue) + 0.0f);
  return bits >> 31 ? ~bits : bits | 0x80000000;
}

f32 valueOf(u32 key) { return std::bit_cast<f32>(key >> 31 ? key & 0x7fffffff : ~key); }

void radixSort(u32* keys, u32* spare, size_t count) {
  for (int shift = 0; shift < 32; shift += 8) {
    u32 next[257] = {};
    for (size_t i = 0; i < count; i++) next[(keys[i] >> shift & 255) + 1]++;
    for (int digit = 1; digit < 256; digit++) next[digit] += next[digit - 1];
    for (size_t i = 0; i < count; i++) spare[next[keys[i] >> shift & 255]++] = keys[i];
    std::swap(keys, spare);
  }
}

// A float from `low` up to, and not including, `high`.
f32 between(f32 low, f32 high) {
  const f32 middle = static_cast<f32>((static_cast<f64>(low) + high) / 2);
  return middle < high ? middle : low;
}

// Writes the upper edge of each bin, and gives their number.
int placeEdges(std::span<const u32> sorted, f32* edges) {
  const size_t count = sorted.size();
  size_t gapsLeft = 0;
  for (size_t i = 1; i < count; i++) gapsLeft += sorted[i] != sorted[i - 1];
  int bins = 0;
  for (size_t i = 1, start = 0; i < count && bins < kMaxBins - 2; i++) {
    if (sorted[i] == sorted[i - 1]) continue;
    const size_t binsLeft = kMaxBins - 1 - bins;
    const size_t share = divideUp(count - start, binsLeft);
    const bool nextFillsABin = sorted[i] == sorted[std::min(i + share, count - 1)];
    if (gapsLeft-- < binsLeft || i - start >= share || nextFillsABin) {
      edges[bins++] = between(valueOf(sorted[i - 1]), valueOf(sorted[i]));
      start = i;
    }
  }
  edges[bins++] = kLargestValue;
  return bins;
}

void requireEdges(const auto& edges, const Input& samples) {
  require(samples.is<f32>(1) && edges.template is<f32>(1) && edges.packed() &&
              edges.rows == samples.cols && edges.cols == kMaxBins && edges.rows < 1 << 23,
          "there must be 256 edges for each variable");
}

}  // namespace

// Each row of `edges` is filled up with infinity. `medians` gets a typical value of each variable.
std::vector<i32> findBinEdges(Input samples, Output edges, Output medians) {
  requireEdges(edges, samples);
  require(medians.is<f32>(1) && medians.rows == 1 && medians.cols == samples.cols,
          "there must be a median for each variable");
  constexpr int kTogether = 8;  // variables that are read in one pass over the rows
  const size_t surveyed = std::min(samples.rows, kMostSurveyed);
  std::vector<i32> binCounts(samples.cols);
  parallelFor(samples.cols, 500.0 * surveyed, [&](int begin, int end) {
    const Scratch<u32> keys(kTogether * surveyed), spare(surveyed);
    for (int first = begin; first < end; first += kTogether) {
      const int together = std::min(kTogether, end - first);
      size_t counts[kTogether] = {};
      for (size_t i = 0; i < surveyed; i++) {
        // One sample at random from each stretch, since data may be periodic.
        const u32 from = u64{i} * samples.rows / surveyed,
                  to = u64{i + 1} * samples.rows / surveyed;
        const f32* values = samples.row<f32>(from + randomBelow(to - from, 0, i)) + first;
        for (int j = 0; j < together; j++) {
          if (!std::isnan(values[j])) keys[j * surveyed + counts[j]++] = keyOf(values[j]);
        }
      }
      for (int j = 0; j < together; j++) {
        u32* sorted = keys.data() + j * surveyed;
        radixSort(sorted, spare.data(), counts[j]);
        f32* row = edges.row<f32>(first + j);
        std::fill_n(row, kMaxBins, INFINITY);
        binCounts[first + j] = placeEdges({sorted, counts[j]}, row);
        medians.row<f32>(0)[first + j] = counts[j] ? valueOf(sorted[counts[j] / 2]) : 0;
      }
    }
  });
  return binCounts;
}
CV_KERNEL(findBinEdges);

// A value's bin is the first whose edge is not below it. The edges of a categorical variable are
// its categories, and any other value counts as missing.
void binSamples(Input samples, Input edges, Input layout, Output bins) {
  requireEdges(edges, samples);
  const std::vector<Variable> variables = readLayout(layout);
  require(layout.rows == samples.cols && bins.is<u8>(1) && sameSize(bins, samples),
          "there must be a bin for each value");
  const Tag<f32> d;
  const Tag<i32> di;
  const size_t count = variables.size();
  const size_t padded = roundUp(count, hn::Lanes(d));
  const Scratch<i32> firstEdge(padded, 0), missingBin(padded, 0), mustMatch(padded, 0);
  u32 mostBins = 2;
  for (size_t v = 0; v < count; v++) {
    firstEdge[v] = static_cast<i32>(v * kMaxBins);
    missingBin[v] = variables[v].missingBin;
    mustMatch[v] = variables[v].isCategorical ? -1 : 0;
    mostBins = std::max<u32>(mostBins, missingBin[v]);
  }
  const f32* table = edges.row<f32>(0);
  const auto largest = hn::Set(d, kLargestValue);
  parallelFor(samples.rows, 150.0 * count, [&](int begin, int end) {
    forEachVector(d, count, [&](size_t v, auto lanes) CV_INLINE {
      const auto first = hn::Load(di, &firstEdge[v]);
      const auto isCategorical = hn::MaskFromVec(hn::BitCast(d, hn::Load(di, &mustMatch[v])));
      const bool hasCategories = !hn::AllFalse(d, isCategorical);
      for (int y = begin; y < end; y++) {
        const auto given = lanes.load(d, samples.row<f32>(y) + v);
        const auto value = hn::Min(given, largest);
        auto at = first;
        for (int step = std::bit_ceil(mostBins) / 2; step > 0; step /= 2) {
          const auto isPast = hn::Gt(value, hn::GatherIndex(d, table + step - 1, at));
          at = hn::MaskedAddOr(at, hn::RebindMask(di, isPast), at, hn::Set(di, step));
        }
        auto isMissing = hn::IsNaN(given);
        if (hasCategories) {
          const auto isOther = hn::Ne(value, hn::GatherIndex(d, table, at));
          isMissing = hn::Or(isMissing, hn::And(isCategorical, isOther));
        }
        const auto bin = hn::IfThenElse(hn::RebindMask(di, isMissing), hn::Load(di, &missingBin[v]),
                                        hn::Sub(at, first));
        lanes.store(bin, bins.row<u8>(y) + v);
      }
    });
  });
}
CV_KERNEL(binSamples);

}  // namespace cv::trees
