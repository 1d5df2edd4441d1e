// How well each of several normal distributions explains each sample. A lane follows one sample.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/vector_math.h"

namespace cv {
namespace {

constexpr Tag<f64> d;
constexpr size_t kLanes = hn::MaxLanes(d);
constexpr size_t kVectors = 4;
constexpr size_t kBlock = kVectors * kLanes;
using V = hn::Vec<Tag<f64>>;

HWY_INLINE void eachVector(auto body) {
  unrolled<kVectors>([&](size_t v) CV_INLINE { body(v, v * kLanes); });
}

// Writes offset − ½ Σ precision × (axis · (sample − mean))² for a block of samples, which is stored
// feature by feature. Without `axes`, they are those of the features.
void logDensity(const f64* block, size_t features, const f64* mean, const f64* axes,
                const f64* precisions, f64 offset, f64* centred, f64* out) {
  for (size_t f = 0; f < features; f++) {
    eachVector([&](size_t, size_t x) CV_INLINE {
      const size_t at = f * kBlock + x;
      hn::Store(hn::Sub(hn::Load(d, block + at), hn::Set(d, mean[f])), d, centred + at);
    });
  }
  V sums[kVectors];
  eachVector([&](size_t v, size_t) CV_INLINE { sums[v] = hn::Zero(d); });
  for (size_t a = 0; a < features; a++) {
    V along[kVectors];
    eachVector([&](size_t v, size_t x) CV_INLINE {
      along[v] = axes ? hn::Zero(d) : hn::Load(d, centred + a * kBlock + x);
    });
    for (size_t f = 0; axes && f < features; f++) {
      const V component = hn::Set(d, axes[a * features + f]);
      eachVector([&](size_t v, size_t x) CV_INLINE {
        along[v] = hn::MulAdd(hn::Load(d, centred + f * kBlock + x), component, along[v]);
      });
    }
    eachVector([&](size_t v, size_t) CV_INLINE {
      sums[v] = hn::MulAdd(hn::Mul(along[v], along[v]), hn::Set(d, precisions[a]), sums[v]);
    });
  }
  eachVector([&](size_t v, size_t x) CV_INLINE {
    hn::Store(hn::MulAdd(sums[v], hn::Set(d, -0.5), hn::Set(d, offset)), d, out + x);
  });
}

// Turns a block of log densities into densities or, with `normalise`, into shares of their sum.
// `peaks` holds the greatest of each sample, and then the logarithm of that sum.
void exponentiate(f64* scores, size_t count, bool normalise, f64* peaks) {
  for (size_t x = 0; x < kBlock; x += kLanes) {
    const V peak = normalise ? hn::Load(d, peaks + x) : hn::Zero(d);
    const V floor = hn::Set(d, -700);  // subnormal numbers would slow all that follows
    V sum = hn::Zero(d);
    for (f64* at = scores + x; at < scores + count * kBlock; at += kBlock) {
      const V score = hn::Sub(hn::Load(d, at), peak);
      const V density = hn::IfThenElseZero(hn::Gt(score, floor), vectorExp(hn::Max(score, floor)));
      hn::Store(density, d, at);
      sum = hn::Add(sum, density);
    }
    if (!normalise) continue;
    hn::Store(hn::Add(peak, vectorLog(sum)), d, peaks + x);
    const V scale = hn::Div(hn::Set(d, 1), sum);
    for (f64* at = scores + x; at < scores + count * kBlock; at += kBlock) {
      hn::Store(hn::Mul(hn::Load(d, at), scale), d, at);
    }
  }
}

// `means`, `precisions` and `offsets` have a row for each distribution, and `axes` a square of
// rows. `best` gets the likeliest one. With `logLikelihoods`, each row of `densities` is scaled to
// sum to 1.
void gaussianDensities(Input samples, Input means, Input axes, Input precisions, Input offsets,
                       Output best, Output densities, Output logLikelihoods) {
  const size_t features = samples.cols, count = means.rows;
  const auto isDoubles = [](const auto& matrix, u64 rows, u64 cols) {
    return matrix.template is<f64>(1) && static_cast<u64>(matrix.rows) == rows &&
           static_cast<u64>(matrix.cols) == cols;
  };
  require(samples.is<f32>(1) || samples.is<f64>(1), "samples are rows of floats");
  require(!means.empty() && isDoubles(means, count, features) &&
              isDoubles(precisions, count, features) && isDoubles(offsets, count, 1) &&
              (axes.empty() || (isDoubles(axes, u64{count} * features, features) && axes.packed())),
          "the distributions must suit the samples");
  require(best.is<i32>(1) && best.rows == samples.rows && best.cols == 1 &&
              (densities.empty() || isDoubles(densities, samples.rows, count)) &&
              (logLikelihoods.empty() || isDoubles(logLikelihoods, samples.rows, 1)),
          "the results need a row for each sample");

  const f64 work = 2.0 * kBlock * count * (features * (axes.empty() ? 2 : features) + 20.0);
  parallelFor(divideUp<size_t>(samples.rows, kBlock), work, [&](size_t begin, size_t end) {
    const Scratch<f64> block(u64{kBlock} * features, 0), centred(block.size());
    const Scratch<f64> scores(u64{kBlock} * count), peaks(kBlock), winners(kBlock);
    for (size_t first = begin * kBlock; first < end * kBlock; first += kBlock) {
      const size_t rows = std::min(kBlock, samples.rows - first);
      withDepth<f32, f64>(samples.depth, [&]<class T>() {
        for (size_t i = 0; i < rows; i++) {
          const T* const sample = samples.row<T>(first + i);
          for (size_t f = 0; f < features; f++) block[f * kBlock + i] = sample[f];
        }
      });
      for (size_t k = 0; k < count; k++) {
        logDensity(block.data(), features, means.row<f64>(k),
                   axes.empty() ? nullptr : axes.row<f64>(k * features), precisions.row<f64>(k),
                   *offsets.row<f64>(k), centred.data(), &scores[k * kBlock]);
      }
      for (size_t x = 0; x < kBlock; x += kLanes) {
        V peak = hn::Load(d, &scores[x]), winner = hn::Zero(d);
        for (size_t k = 1; k < count; k++) {
          const V score = hn::Load(d, &scores[k * kBlock + x]);
          winner = hn::IfThenElse(hn::Gt(score, peak), hn::Set(d, k), winner);
          peak = hn::Max(peak, score);
        }
        hn::Store(peak, d, &peaks[x]);
        hn::Store(winner, d, &winners[x]);
      }
      if (!densities.empty() || !logLikelihoods.empty()) {
        exponentiate(scores.data(), count, !logLikelihoods.empty(), peaks.data());
      }
      for (size_t i = 0; i < rows; i++) {
        *best.row<i32>(first + i) = static_cast<i32>(winners[i]);
        if (!logLikelihoods.empty()) *logLikelihoods.row<f64>(first + i) = peaks[i];
        if (densities.empty()) continue;
        for (size_t k = 0; k < count; k++)
          densities.row<f64>(first + i)[k] = scores[k * kBlock + i];
      }
    }
  });
}

CV_KERNEL(gaussianDensities);

}  // namespace
}  // namespace cv
