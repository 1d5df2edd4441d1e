// The likeness of two histograms.
#include "runtime/blocks.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

// OpenCV's HISTCMP_* values.
enum Method { kCorrelation, kChiSquare, kIntersection, kBhattacharyya, kChiSquareAlt, kDivergence };

constexpr f64 kEpsilon = std::numeric_limits<f64>::epsilon();
constexpr Tag<f64> d;

// The sum of `term(a, b)` over the bins. It must be 0 for two empty ones.
f64 sumOver(std::span<const f32> first, const f32* second, auto&& term) {
  auto sum = hn::Zero(d);
  forEachVector(d, first.size(), [&](size_t i, auto lanes) CV_INLINE {
    sum = hn::Add(sum, term(lanes.load(d, &first[i]), lanes.load(d, second + i)));
  });
  return hn::ReduceSum(d, sum);
}

HWY_INLINE auto squareOver(auto difference, auto divisor) {
  const auto counts = hn::Gt(hn::Abs(divisor), hn::Set(d, kEpsilon));
  return hn::IfThenElseZero(counts, hn::Div(hn::Mul(difference, difference), divisor));
}

f64 compare(std::span<const f32> p, std::span<const f32> q, int method) {
  const auto sum = [&](auto&& term) { return sumOver(p, q.data(), term); };
  const auto total = [](std::span<const f32> h) {
    return sumOver(h, h.data(), [](auto a, auto) { return a; });
  };
  const auto dot = [](std::span<const f32> g, std::span<const f32> h) {
    return sumOver(g, h.data(), [](auto a, auto b) { return hn::Mul(a, b); });
  };
  switch (method) {
    case kCorrelation: {
      const f64 sumP = total(p);
      const f64 sumQ = total(q);
      const f64 bins = p.size();
      const f64 spreads = (dot(p, p) - sumP * sumP / bins) * (dot(q, q) - sumQ * sumQ / bins);
      return spreads <= 0 ? 1 : (dot(p, q) - sumP * sumQ / bins) / std::sqrt(spreads);
    }
    case kChiSquare:
      return sum([](auto a, auto b) { return squareOver(hn::Sub(a, b), a); });
    case kChiSquareAlt:
      return 2 * sum([](auto a, auto b) { return squareOver(hn::Sub(a, b), hn::Add(a, b)); });
    case kIntersection:
      return sum([](auto a, auto b) { return hn::Min(a, b); });
    case kBhattacharyya: {
      const f64 overlap = sum([](auto a, auto b) { return hn::Sqrt(hn::Mul(a, b)); });
      const f64 mass = total(p) * total(q);
      return std::sqrt(std::max(1 - (mass == 0 ? 0 : overlap / std::sqrt(mass)), 0.0));
    }
    case kDivergence: {
      constexpr f64 kForEmpty = 1e-10;
      f64 divergence = 0;
      for (size_t i = 0; i < p.size(); i++) {
        if (std::abs(p[i]) <= kEpsilon) continue;
        divergence += p[i] * std::log(p[i] / (std::abs(q[i]) <= kEpsilon ? kForEmpty : q[i]));
      }
      return divergence;
    }
    default:
      fail("no such method");
  }
}

f64 compareHist(Input first, Input second, int method) {
  require(first.depth == Depth::F32 && sameSizeAndType(first, second), "the histograms must match");
  const size_t length = first.total() * first.channels;
  Scratch<u8> copies[2];
  const auto valuesOf = [&](const Input& hist, Scratch<u8>& copy) {
    if (!hist.packed()) copy = Scratch<u8>(length * sizeof(f32));
    const u8* const bytes =
        hist.packed() ? hist.data : gatherPixels(hist, 0, hist.total(), copy.data());
    return std::span(reinterpret_cast<const f32*>(bytes), length);
  };
  return compare(valuesOf(first, copies[0]), valuesOf(second, copies[1]), method);
}

CV_KERNEL(compareHist);

}  // namespace
}  // namespace cv
