// The samples of k-means, laid out so that each lane of a vector measures another one.
#pragma once

#include <numeric>

#include "runtime/parallel.h"
#include "runtime/scratch.h"
#include "runtime/simd.h"

namespace cv::clustering {

class Samples {
  using D = Tag<f32>;
  using V = hn::Vec<D>;
  static constexpr size_t kLanes = hn::MaxLanes(D());
  static constexpr size_t kVectors = HWY_REGISTERS >= 32 && !HWY_ARCH_WASM ? 4 : 2;

 public:
  // Samples in a block, which holds their first coordinates, then their second, and so on. An array
  // with a value for each sample is padded to whole blocks.
  static constexpr size_t kBlock = kVectors * kLanes;

  const size_t count, dims, blocks;

  explicit Samples(const Input& rows)
      : count(rows.rows),
        dims(rows.cols),
        blocks(divideUp(count, kBlock)),
        rows_(rows),
        values_(static_cast<u64>(blocks) * kBlock * dims) {
    forEachBlock(8, [this](size_t block, f32* to) {
      for (size_t lane = 0; lane < kBlock; lane++) {
        const f32* const sample = (*this)[std::min(block * kBlock + lane, count - 1)];
        for (size_t j = 0, end = dims; j < end; j++) to[j * kBlock + lane] = sample[j];
      }
    });
  }

  const f32* operator[](size_t i) const { return rows_.row<f32>(i); }

  // The least and the greatest of one coordinate.
  std::pair<f32, f32> range(size_t j) const {
    V low = hn::Set(D(), (*this)[0][j]), high = low;
    for (size_t i = 0; i < blocks * kBlock; i += kLanes) {
      const V values = hn::Load(D(), &values_[(i / kBlock * dims + j) * kBlock + i % kBlock]);
      low = hn::Min(low, values);
      high = hn::Max(high, values);
    }
    return {hn::ReduceMin(D(), low), hn::ReduceMax(D(), high)};
  }

  // Gives each sample the number of the nearest of the centres; of the first, in a tie.
  void label(const f32* centres, size_t clusters, i32* labels) const {
    forEachBlock(clusters, [=, this](size_t block, const f32* values) {
      constexpr size_t kCentres = 4;
      const hn::RebindToSigned<D> di;
      V least[kVectors];
      hn::Vec<decltype(di)> nearest[kVectors];
      unrolled<kVectors>([&](size_t v) CV_INLINE {
        least[v] = hn::Inf(D());
        nearest[v] = hn::Zero(di);
      });
      for (size_t first = 0; first < clusters; first += kCentres) {
        const f32* group[kCentres];
        unrolled<kCentres>([&](size_t c) CV_INLINE {
          group[c] = centres + std::min(first + c, clusters - 1) * dims;
        });
        measure(values, group, [&](size_t c, size_t v, V distance) CV_INLINE {
          const auto nearer = hn::RebindMask(di, hn::Lt(distance, least[v]));
          nearest[v] = hn::IfThenElse(nearer, hn::Set(di, first + c), nearest[v]);
          least[v] = hn::Min(distance, least[v]);
        });
      }
      unrolled<kVectors>([&](size_t v) CV_INLINE {
        hn::Store(nearest[v], di, labels + block * kBlock + v * kLanes);
      });
    });
  }

  // Squared distances, with the sum of each block's. Those of the padding are 0.
  struct Distances {
    explicit Distances(const Samples& samples)
        : each(samples.blocks * kBlock), ofBlocks(samples.blocks) {}

    f64 total() const { return std::accumulate(ofBlocks.begin(), ofBlocks.end(), 0.0); }

    Scratch<f32> each;
    Scratch<f64> ofBlocks;
  };

  // For each of N points: the distance of each sample from it, or `limits`, if that is less.
  template <size_t N>
  void distancesFrom(const f32* const (&points)[N], const f32* limits, Distances* results) const {
    forEachBlock(2 * N, [&](size_t block, const f32* values) {
      measure(values, points, [&](size_t c, size_t v, V distance) CV_INLINE {
        const size_t i = block * kBlock + v * kLanes;
        hn::Store(limits ? hn::Min(distance, hn::Load(D(), limits + i)) : distance, D(),
                  &results[c].each[i]);
      });
      for (size_t c = 0; c < N; c++) sumBlock(results[c], block);
    });
  }

  // The distance of each sample from its own centre.
  void distancesWithin(const f32* centres, const i32* labels, Distances& result) const {
    forEachBlock(16, [&](size_t block, const f32* values) {
      const hn::RebindToSigned<D> di;
      for (size_t i = 0; i < kBlock; i += kLanes) {
        const auto offsets = hn::Mul(hn::Load(di, labels + block * kBlock + i), hn::Set(di, dims));
        V sum = hn::Zero(D());
        for (size_t j = 0; j < dims; j++) {
          const V gap = hn::Sub(hn::Load(D(), values + j * kBlock + i),
                                hn::GatherIndex(D(), centres + j, offsets));
          sum = hn::MulAdd(gap, gap, sum);
        }
        hn::Store(sum, D(), &result.each[block * kBlock + i]);
      }
      sumBlock(result, block);
    });
  }

 private:
  // Calls `body(block, values)`, which costs about as much as measuring `centres` centres.
  void forEachBlock(size_t centres, const auto& body) const {
    parallelFor(blocks, 16.0 * kVectors * (dims + 1) * centres, [&](size_t begin, size_t end) {
      for (size_t block = begin; block < end; block++) body(block, &values_[block * dims * kBlock]);
    });
  }

  // Calls `use(point, vector, distances)` for the samples of one block, one point after another.
  template <size_t N>
  HWY_INLINE void measure(const f32* values, const f32* const (&points)[N], const auto& use) const {
    V sums[N * kVectors];
    unrolled<N * kVectors>([&](size_t i) CV_INLINE { sums[i] = hn::Zero(D()); });
    for (size_t j = 0; j < dims; j++, values += kBlock) {
      unrolled<N * kVectors>([&](size_t i) CV_INLINE {
        const V gap = hn::Sub(hn::Load(D(), values + i % kVectors * kLanes),
                              hn::Set(D(), points[i / kVectors][j]));
        sums[i] = hn::MulAdd(gap, gap, sums[i]);
      });
    }
    unrolled<N * kVectors>([&](size_t i) CV_INLINE { use(i / kVectors, i % kVectors, sums[i]); });
  }

  void sumBlock(Distances& distances, size_t block) const {
    f32* const first = &distances.each[block * kBlock];
    if (block + 1 == blocks) std::fill(&distances.each[count], first + kBlock, 0);
    const Tag<f64> wide;
    auto sum = hn::Zero(wide);
    for (size_t i = 0; i < kBlock; i += hn::Lanes(wide))
      sum = hn::Add(sum, Lanes<true>{}.load(wide, first + i));
    distances.ofBlocks[block] = hn::ReduceSum(wide, sum);
  }

  Input rows_;
  Scratch<f32> values_;
};

}  // namespace cv::clustering
