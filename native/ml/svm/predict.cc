// Decision functions and their votes. The lanes follow samples or, for a few, support vectors; both
// ways add in the same order, so a sample gets the same result alone as in a batch.
#include "ml/svm/similarity.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv::svm {
namespace {

template <class T>
std::span<const T> listOf(const Input& row) {
  require(row.empty() || (row.is<T>(1) && row.rows == 1), "a list is one row");
  return {row.row<T>(0), row.total()};
}

bool allBelow(std::span<const i32> values, u64 limit) {
  constexpr Tag<i32> d;
  constexpr Tag<u32> du;
  auto highest = hn::Zero(du);
  forEachVector(d, values.size(), [&](size_t i, auto lanes) CV_INLINE {
    highest = hn::Max(highest, hn::BitCast(du, lanes.load(d, &values[i])));
  });
  return values.empty() || hn::ReduceMax(du, highest) < limit;
}

// Function i is Σ alpha × similarity[index] − rhos[i], over the terms from the last end to ends[i].
struct Decisions {
  std::span<const f64> alphas;
  std::span<const i32> indices, ends;
  std::span<const f64> rhos;
  std::span<const i32> labels;

  // Writes the values of one function for kWidth samples, whose similarities are side by side.
  template <size_t kWidth>
  HWY_INLINE void evaluate(size_t function, const f32* similarities, f64* values) const {
    constexpr hn::CappedTag<f64, kWidth> d;
    constexpr size_t kLanes = hn::MaxLanes(d), kParts = kWidth / kLanes, kChains = 4;
    hn::VFromD<decltype(d)> sums[kParts][kChains];
    unrolled<kParts * kChains>([&](size_t i)
                                   CV_INLINE { sums[i / kChains][i % kChains] = hn::Zero(d); });
    const auto add = [&](size_t chain, size_t term) CV_INLINE {
      const f32* const row = similarities + indices[term] * kWidth;
      unrolled<kParts>([&](size_t part) CV_INLINE {
        const auto similarity = Lanes<true>{kLanes}.load(d, row + part * kLanes);
        sums[part][chain] = hn::MulAdd(similarity, hn::Set(d, alphas[term]), sums[part][chain]);
      });
    };
    size_t term = function ? ends[function - 1] : 0;
    const size_t end = ends[function];
    for (; term + kChains <= end; term += kChains) {
      unrolled<kChains>([&](size_t chain) CV_INLINE { add(chain, term + chain); });
    }
    for (; term < end; term++) add(0, term);
    unrolled<kParts>([&](size_t part) CV_INLINE {
      const auto& sum = sums[part];
      const auto total = hn::Add(hn::Add(sum[0], sum[1]), hn::Add(sum[2], sum[3]));
      hn::StoreU(hn::Sub(total, hn::Set(d, rhos[function])), d, values + part * kLanes);
    });
  }

  // Writes the results of the first `count` of kWidth samples, from row `first` on.
  template <size_t kWidth>
  void decide(const f32* similarities, const Output& results, size_t first, size_t count) const {
    f64 values[kWidth];
    if (labels.empty()) {
      evaluate<kWidth>(0, similarities, values);
      for (size_t i = 0; i < count; i++) *results.row<f32>(first + i) = values[i];
      return;
    }
    const size_t classes = labels.size();
    const Scratch<i32> votes(u64{kWidth} * classes, 0);
    for (size_t a = 0, function = 0; a < classes; a++) {
      for (size_t b = a + 1; b < classes; b++) {
        evaluate<kWidth>(function++, similarities, values);
        for (size_t i = 0; i < kWidth; i++) {
          votes[i * classes + a] += values[i] > 0;
          votes[i * classes + b] += !(values[i] > 0);
        }
      }
    }
    for (size_t i = 0; i < count; i++) {
      const i32* const tally = &votes[i * classes];
      *results.row<f32>(first + i) = labels[std::max_element(tally, tally + classes) - tally];
    }
  }
};

void predictEach(const Input& samples, const Input& vectors, const Similarity& similarity,
                 const Decisions& decisions, const Output& results) {
  constexpr size_t kBlock = 6 * kTileWidth;
  const size_t count = vectors.rows, stride = roundUp(count, kTileWidth);
  const Scratch<f32> similarities(u64{stride} * samples.rows);
  parallelFor(divideUp(count, kBlock), 12 * similarity.work(), [&](size_t begin, size_t end) {
    const Scratch<f32> tiles(u64{std::min(kBlock, stride)} * samples.cols);
    for (size_t first = begin * kBlock; first < end * kBlock; first += kBlock) {
      const size_t rows = std::min(kBlock, count - first);
      packTiles(vectors, first, rows, tiles.data());
      for (int y = 0; y < samples.rows; y++) {
        similarity.tilesToRow(tiles.data(), divideUp(rows, kTileWidth), samples.row<f32>(y),
                              &similarities[y * stride + first]);
      }
    }
  });
  for (int y = 0; y < samples.rows; y++)
    decisions.decide<1>(&similarities[y * stride], results, y, 1);
}

void predictTiles(const Input& samples, const Input& vectors, const Similarity& similarity,
                  const Decisions& decisions, const Output& results) {
  const f64 work = similarity.work() * vectors.rows + 20.0 * decisions.alphas.size();
  parallelFor(divideUp<size_t>(samples.rows, kTileWidth), work, [&](size_t begin, size_t end) {
    const Scratch<f32> tile(u64{kTileWidth} * samples.cols);
    const Scratch<f32> similarities(u64{kTileWidth} * vectors.rows);
    for (size_t first = begin * kTileWidth; first < end * kTileWidth; first += kTileWidth) {
      const size_t count = std::min(kTileWidth, samples.rows - first);
      packTiles(samples, first, count, tile.data());
      similarity.tileToRows(tile.data(), vectors, similarities.data());
      decisions.decide<kTileWidth>(similarities.data(), results, first, count);
    }
  });
}

// With `labels`, there is a function for each pair of classes, and a result is the label with most
// votes. Without, there is one in all, and a result is its value.
void svmPredict(Input samples, Input vectors, Input alphas, Input indices, Input ends, Input rhos,
                Input labels, Output results, Numbers kernel) {
  require(samples.is<f32>(1) && vectors.is<f32>(1) && vectors.cols == samples.cols,
          "samples and support vectors must be alike");
  require(results.is<f32>(1) && results.rows == samples.rows && results.cols == 1,
          "one result for each sample");
  const Decisions decisions{listOf<f64>(alphas), listOf<i32>(indices), listOf<i32>(ends),
                            listOf<f64>(rhos), listOf<i32>(labels)};
  const u64 classes = labels.total(), functions = classes ? classes * (classes - 1) / 2 : 1;
  require(
      rhos.total() == functions && ends.total() == functions && alphas.total() == indices.total(),
      "the decision functions are incomplete");
  require(allBelow(decisions.indices, vectors.rows) && allBelow(decisions.ends, alphas.total() + 1),
          "a decision function points outside the model");

  const Similarity similarity(kernel, samples.cols);
  const bool isFew = 4 * static_cast<u64>(samples.rows) <= kTileWidth;
  (isFew ? predictEach : predictTiles)(samples, vectors, similarity, decisions, results);
}

CV_KERNEL(svmPredict);

}  // namespace
}  // namespace cv::svm
