#include "ml/svm/similarity.h"
#include "runtime/transpose_rows.h"
#include "runtime/vector_math.h"

namespace cv::svm {
namespace {

constexpr Tag<f32> d;
using V = hn::Vec<Tag<f32>>;

// Writes `count` sums of `term` over the features of left(i, feature) and right(i, feature).
HWY_INLINE void sumTerms(auto term, auto left, auto right, size_t count, size_t features,
                         f32* out) {
  const auto several = [&]<size_t N>(size_t first) CV_INLINE {
    V sums[N];
    unrolled<N>([&](size_t i) CV_INLINE { sums[i] = hn::Zero(d); });
    for (size_t f = 0; f < features; f++) {
      unrolled<N>([&](size_t i) CV_INLINE {
        sums[i] = term(sums[i], left(first + i, f), right(first + i, f));
      });
    }
    unrolled<N>([&](size_t i) CV_INLINE { hn::Store(sums[i], d, out + (first + i) * kTileWidth); });
  };
  constexpr size_t kAtOnce = 6;  // enough to hide the latency of the additions
  size_t i = 0;
  for (; i + kAtOnce <= count; i += kAtOnce) several.template operator()<kAtOnce>(i);
  for (; i < count; i++) several.template operator()<1>(i);
}

HWY_INLINE auto readerOf(const f32* tiles, size_t features) {
  return [=](size_t i, size_t f)
             CV_INLINE { return hn::Load(d, tiles + (i * features + f) * kTileWidth); };
}

// exp x, but 0 in place of subnormal numbers, which are slow.
HWY_INLINE V decay(V x) {
  const V floor = hn::Set(d, -85.0f);
  return hn::IfThenElseZero(hn::Gt(x, floor), vectorExp(hn::Max(x, floor)));
}

HWY_INLINE V power(V base, f32 exponent) {
  if (!(exponent >= 0 && exponent < 1024 && exponent == std::floor(exponent))) {
    return vectorExp(hn::Mul(vectorLog(base), hn::Set(d, exponent)));
  }
  V result = hn::Set(d, 1.0f);
  for (int bits = static_cast<int>(exponent); bits; bits >>= 1, base = hn::Mul(base, base)) {
    if (bits & 1) result = hn::Mul(result, base);
  }
  return result;
}

}  // namespace

void packTiles(const Input& samples, size_t first, size_t count, f32* tiles) {
  const size_t features = samples.cols;
  for (size_t i = 0; i < count; i += kTileWidth) {
    transposeRows(samples, first + i, first + count, tiles + i * features, kTileWidth);
  }
}

Similarity::Similarity(Numbers settings, size_t features) : features_(features) {
  require(settings.size() == 4 && settings[0] >= 0 && settings[0] <= +kIntersection,
          "a kernel has a type and three parameters");
  type_ = static_cast<int>(settings[0]);
  gamma_ = settings[1];
  coef0_ = settings[2];
  degree_ = settings[3];
}

// Calls `body` with the function that adds one feature's share to a sum.
void Similarity::withTerm(auto&& body) const {
  switch (type_) {
    case kRadial:
      return body([](V sum, V a, V b) CV_INLINE {
        const V difference = hn::Sub(a, b);
        return hn::MulAdd(difference, difference, sum);
      });
    case kChiSquared:
      return body([](V sum, V a, V b) CV_INLINE {
        const V difference = hn::Sub(a, b), total = hn::Add(a, b);
        const V share = hn::Div(hn::Mul(difference, difference), total);
        return hn::Add(sum, hn::IfThenZeroElse(hn::Eq(total, hn::Zero(d)), share));
      });
    case kIntersection:
      return body([](V sum, V a, V b) CV_INLINE { return hn::Add(sum, hn::Min(a, b)); });
    default:
      return body([](V sum, V a, V b) CV_INLINE { return hn::MulAdd(a, b, sum); });
  }
}

void Similarity::finish(f32* sums, size_t count) const {
  const auto each = [&](auto function) CV_INLINE {
    for (f32* at = sums; at < sums + count * kTileWidth; at += kTileWidth) {
      hn::Store(function(hn::Load(d, at)), d, at);
    }
  };
  const V gamma = hn::Set(d, gamma_), coef0 = hn::Set(d, coef0_), one = hn::Set(d, 1.0f);
  if (type_ == kRadial || type_ == kChiSquared) {
    each([&](V sum) CV_INLINE { return decay(hn::Mul(sum, hn::Neg(gamma))); });
  } else if (type_ == kPolynomial) {
    each([&](V sum) CV_INLINE { return power(hn::MulAdd(sum, gamma, coef0), degree_); });
  } else if (type_ == kSigmoid) {
    each([&](V sum) CV_INLINE {
      const V x = hn::MulAdd(sum, gamma, coef0);
      const V e = decay(hn::Mul(hn::Abs(x), hn::Set(d, -2.0f)));
      return hn::CopySignToAbs(hn::Abs(hn::Div(hn::Sub(one, e), hn::Add(one, e))), x);
    });
  }
}

void Similarity::tilesToRow(const f32* tiles, size_t count, const f32* row, f32* out) const {
  const auto value = [=](size_t, size_t f) CV_INLINE { return hn::Set(d, row[f]); };
  withTerm(
      [&](auto term) { sumTerms(term, readerOf(tiles, features_), value, count, features_, out); });
  finish(out, count);
}

void Similarity::tileToRows(const f32* tile, const Input& rows, f32* out) const {
  const auto lanes = [=](size_t, size_t f) CV_INLINE { return hn::Load(d, tile + f * kTileWidth); };
  const auto value = [=](size_t i, size_t f) CV_INLINE { return hn::Set(d, rows.row<f32>(i)[f]); };
  withTerm([&](auto term) { sumTerms(term, lanes, value, rows.rows, features_, out); });
  finish(out, rows.rows);
}

void Similarity::tilesToThemselves(const f32* tiles, size_t count, f32* out) const {
  const auto lanes = readerOf(tiles, features_);
  withTerm([&](auto term) { sumTerms(term, lanes, lanes, count, features_, out); });
  finish(out, count);
}

}  // namespace cv::svm
