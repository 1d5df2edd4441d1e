// Decision functions and their votes, for a tile of samples at a time.
#include "ml/svm/similarity.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv::svm {
namespace {

constexpr Tag<f64> d;
constexpr size_t kLanes = hn::MaxLanes(d);
constexpr size_t kHalves = kTileWidth / kLanes;
using V = hn::Vec<Tag<f64>>;

// Σ alpha × similarity over the terms in [begin, end), for each sample of the tile.
HWY_INLINE void weigh(const f32* similarities, const f64* alphas, const i32* indices, size_t begin,
                      size_t end, V (&totals)[kHalves]) {
  constexpr size_t kChains = 4;
  V sums[kChains * kHalves];
  unrolled<kChains * kHalves>([&](size_t i) CV_INLINE { sums[i] = hn::Zero(d); });
  const auto add = [&](size_t chain, size_t term) CV_INLINE {
    const f32* const values = similarities + indices[term] * kTileWidth;
    unrolled<kHalves>([&](size_t half) CV_INLINE {
      V& sum = sums[chain * kHalves + half];
      sum = hn::MulAdd(Lanes<true>{kLanes}.load(d, values + half * kLanes),
                       hn::Set(d, alphas[term]), sum);
    });
  };
  for (; begin + kChains <= end; begin += kChains) {
    unrolled<kChains>([&](size_t chain) CV_INLINE { add(chain, begin + chain); });
  }
  for (; begin < end; begin++) add(0, begin);
  unrolled<kHalves>([&](size_t half) CV_INLINE {
    totals[half] = sums[half];
    unrolled<kChains - 1>([&](size_t chain) CV_INLINE {
      totals[half] = hn::Add(totals[half], sums[(chain + 1) * kHalves + half]);
    });
  });
}

template <class T>
std::span<const T> listOf(const Input& row) {
  require(row.empty() || (row.is<T>(1) && row.rows == 1), "a list is one row");
  return {row.row<T>(0), row.total()};
}

// Decision function i is Σ alpha × K(sample, vectors[index]) − rhos[i], over the terms up to
// ends[i]. With `labels`, there is one for each pair of classes, and a result is the label with
// most votes. Without, there is one in all, and a result is its value.
void svmPredict(Input samples, Input vectors, Input alphaRow, Input indexRow, Input endRow,
                Input rhoRow, Input labelRow, Output results, Numbers kernel) {
  require(samples.is<f32>(1) &&
              (vectors.rows == 0 || (vectors.is<f32>(1) && vectors.cols == samples.cols)),
          "samples and support vectors must be alike");
  require(results.is<f32>(1) && results.rows == samples.rows && results.cols == 1,
          "one result for each sample");
  const auto alphas = listOf<f64>(alphaRow), rhos = listOf<f64>(rhoRow);
  const auto indices = listOf<i32>(indexRow), ends = listOf<i32>(endRow);
  const auto labels = listOf<i32>(labelRow);
  const size_t classes = labels.size();
  const u64 functions = classes ? u64{classes} * (classes - 1) / 2 : 1;
  require(rhos.size() == functions && ends.size() == functions && alphas.size() == indices.size(),
          "the decision functions are incomplete");
  u32 highest = 0;
  for (const i32 index : indices) highest = std::max<u32>(highest, index);
  require(indices.empty() || highest < static_cast<u32>(vectors.rows), "no such support vector");
  for (const i32 end : ends)
    require(end >= 0 && static_cast<size_t>(end) <= alphas.size(), "no such term");

  const Similarity similarity(kernel, samples.cols);
  const f64 work = similarity.work() * vectors.rows + 20.0 * alphas.size();
  parallelFor(divideUp<size_t>(samples.rows, kTileWidth), work, [&](size_t begin, size_t end) {
    const Scratch<f32> tile(u64{kTileWidth} * samples.cols);
    const Scratch<f32> similarities(u64{kTileWidth} * vectors.rows);
    const Scratch<f64> votes(u64{kTileWidth} * std::max<size_t>(classes, 1));
    const auto decide = [&](size_t function, auto use) CV_INLINE {
      V totals[kHalves];
      weigh(similarities.data(), alphas.data(), indices.data(), function ? ends[function - 1] : 0,
            ends[function], totals);
      unrolled<kHalves>([&](size_t half) CV_INLINE {
        use(hn::Sub(totals[half], hn::Set(d, rhos[function])), &votes[half * kLanes]);
      });
    };

    for (size_t first = begin * kTileWidth; first < end * kTileWidth; first += kTileWidth) {
      const size_t count = std::min(kTileWidth, samples.rows - first);
      packTiles(samples, first, count, tile.data());
      similarity.tileToRows(tile.data(), vectors, similarities.data());
      if (classes == 0) {
        decide(0, [](V value, f64* to) CV_INLINE { hn::Store(value, d, to); });
        for (size_t i = 0; i < count; i++) *results.row<f32>(first + i) = votes[i];
        continue;
      }
      std::fill(votes.begin(), votes.end(), 0);
      for (size_t a = 0, function = 0; a < classes; a++) {
        for (size_t b = a + 1; b < classes; b++) {
          decide(function++, [&](V value, f64* tally) CV_INLINE {
            const V one = hn::Set(d, 1), won = hn::IfThenElseZero(hn::Gt(value, hn::Zero(d)), one);
            f64 *const forA = tally + a * kTileWidth, *const forB = tally + b * kTileWidth;
            hn::Store(hn::Add(hn::Load(d, forA), won), d, forA);
            hn::Store(hn::Add(hn::Load(d, forB), hn::Sub(one, won)), d, forB);
          });
        }
      }
      for (size_t i = 0; i < count; i++) {
        size_t best = 0;
        for (size_t c = 1; c < classes; c++) {
          if (votes[c * kTileWidth + i] > votes[best * kTileWidth + i]) best = c;
        }
        *results.row<f32>(first + i) = labels[best];
      }
    }
  });
}

CV_KERNEL(svmPredict);

}  // namespace
}  // namespace cv::svm
