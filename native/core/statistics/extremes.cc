// Where the least and greatest values are, and the first that is out of a range.
#include "core/statistics/totals.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

constexpr f64 kInfinity = std::numeric_limits<f64>::infinity();
constexpr size_t kNowhere = SIZE_MAX;

// The values from `low` to `high`, both included.
struct Interval {
  f64 low;
  f64 high;
};

// Empty, with `low` above `high`, if there is nothing but NaN.
template <class T>
Interval rangeOf(Block block) {
  const Tag<T> d;
  constexpr size_t kVectors = std::min<size_t>(4, kPixelGroup / hn::MaxLanes(d));
  const T* const values = reinterpret_cast<const T*>(block.data);
  hn::Vec<Tag<T>> low[kVectors], high[kVectors];
  unrolled<kVectors>([&](size_t k) CV_INLINE {
    low[k] = hn::Set(d, saturate<T>(kInfinity));
    high[k] = hn::Set(d, saturate<T>(-kInfinity));
  });
  for (size_t i = 0; i < block.values; i += kVectors * hn::Lanes(d)) {
    unrolled<kVectors>([&](size_t k) CV_INLINE {
      const auto value = hn::LoadU(d, values + i + k * hn::Lanes(d));
      low[k] = extreme<false>(low[k], value);
      high[k] = extreme<true>(high[k], value);
    });
  }
  unrolled<kVectors>([&](size_t k) CV_INLINE {
    low[0] = hn::Min(low[0], low[k]);
    high[0] = hn::Max(high[0], high[k]);
  });
  return {static_cast<f64>(hn::ReduceMin(d, low[0])), static_cast<f64>(hn::ReduceMax(d, high[0]))};
}

// The index of the first value that is inside an interval of values of T, or that is not.
template <class T>
size_t findIn(Block block, Interval interval, bool inside) {
  const Tag<T> d;
  const T* const values = reinterpret_cast<const T*>(block.data);
  const auto low = hn::Set(d, saturate<T>(interval.low));
  const auto high = hn::Set(d, saturate<T>(interval.high));
  const auto inverted = hn::FirstN(d, inside ? 0 : hn::Lanes(d));
  for (size_t i = 0; i < block.values; i += hn::Lanes(d)) {
    const auto value = hn::LoadU(d, values + i);
    const auto found = hn::Xor(hn::And(hn::Ge(value, low), hn::Le(value, high)), inverted);
    if (!hn::AllFalse(d, found)) return i + hn::FindKnownFirstTrue(d, found);
  }
  return kNowhere;
}

auto* finderFor(Depth depth) {
  decltype(&findIn<u8>) find = nullptr;
  withAnyDepth(depth, [&]<class T>() { find = findIn<T>; });
  return find;
}

// The index, counting every channel, of the first value that is NaN or outside `interval`.
size_t findOutside(const Input& src, Interval interval) {
  const auto find = finderFor(src.depth);
  const Samples samples{.a = src, .filler = interval.low};
  const auto parts = measureInParts(samples, [&](BlockReader& reader, size_t begin, size_t end) {
    for (size_t first = begin; first < end; first += samples.blockPixels()) {
      const size_t index = find(reader.read(first, end), interval, false);
      if (index != kNowhere) return first * src.channels + index;
    }
    return kNowhere;
  });
  return parts.empty() ? kNowhere : std::ranges::min(parts);
}

// The same for values from `low` up to, and not including, `high`; -1 if there is none.
f64 firstOutOfRange(Input src, f64 low, f64 high) {
  Interval held;
  bool isEmpty = false;
  withAnyDepth(src.depth, [&]<class T>() {
    if constexpr (std::is_integral_v<T>) {
      held = {1.0 * saturate<T>(std::ceil(low)), 1.0 * saturate<T>(std::ceil(high) - 1)};
    } else {
      constexpr T kLargest = std::numeric_limits<T>::infinity();
      const T least = static_cast<T>(low);
      const T most = static_cast<T>(high);
      held = {least < low ? std::nextafter(least, kLargest) : least,
              most < high ? most : std::nextafter(most, -kLargest)};
    }
    isEmpty = !(held.low >= low && held.high < high && held.low <= held.high);
  });
  if (isEmpty && !src.empty()) return 0;
  const size_t index = findOutside(src, held);
  return index == kNowhere ? -1 : static_cast<f64>(index);
}

// The range of some blocks, and the first pixel of the first block that holds each end of it.
struct Extremes {
  Interval range = {};
  size_t lowBlock = kNowhere;
  size_t highBlock = kNowhere;

  void include(const Extremes& later) {
    if (later.lowBlock == kNowhere || later.range.low > later.range.high) return;
    if (lowBlock == kNowhere) *this = later;
    if (later.range.low < range.low) {
      range.low = later.range.low;
      lowBlock = later.lowBlock;
    }
    if (later.range.high > range.high) {
      range.high = later.range.high;
      highBlock = later.highBlock;
    }
  }
};

// The least and greatest value, then the index of the first pixel with each; nothing if no value
// but NaN is selected.
std::vector<f64> minMax(Input src, Input mask) {
  require(masks(mask, src), "the mask must match src");
  const size_t firstSelected = mask.empty() ? 0 : findOutside(mask, {0, 0});
  if (src.empty() || firstSelected == kNowhere) return {};

  // Integers have no value that both ends ignore, so the first that counts stands in.
  Samples samples{.a = src, .mask = mask, .filler = std::numeric_limits<f64>::quiet_NaN()};
  Interval (*measure)(Block) = nullptr;
  withAnyDepth(src.depth, [&]<class T>() {
    measure = rangeOf<T>;
    const Run first{firstSelected / src.cols, firstSelected % src.cols, 1};
    if (std::is_integral_v<T>) samples.filler = *first.in<T>(src);
  });
  const auto measurePart = [&](BlockReader& reader, size_t begin, size_t end) {
    Extremes part;
    reader.forEachBlock(begin, end, [&](size_t first, Block block) {
      part.include({measure(block), first, first});
    });
    return part;
  };
  Extremes all;
  for (const Extremes& part : measureInParts(samples, measurePart)) all.include(part);
  if (all.lowBlock == kNowhere) return {};

  BlockReader reader(samples);
  const auto locate = [&](f64 value, size_t first) {
    const size_t index =
        finderFor(src.depth)(reader.read(first, src.total()), {value, value}, true);
    return static_cast<f64>(std::max(first + index / src.channels, firstSelected));
  };
  const auto [low, high] = all.range;
  return {low, high, locate(low, all.lowBlock), locate(high, all.highBlock)};
}

CV_KERNEL(firstOutOfRange);
CV_KERNEL(minMax);

}  // namespace
}  // namespace cv
