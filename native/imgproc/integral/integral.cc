// Integral images. Each row is the prefix sum of the columns' sums so far, so a thread can start
// anywhere by summing the columns above it, and gets the same floats as one that started at the
// top.
#include "imgproc/integral/sums.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

template <class Sum>
auto columnAdder(Depth depth, bool squared) {
  void (*add)(const u8*, Sum*, size_t) = nullptr;
  const auto choose = [&]<class T>() {
    add = squared ? addToColumns<T, Sum, true> : addToColumns<T, Sum, false>;
  };
  if constexpr (std::is_integral_v<Sum>) withDepth<u8, i8, u16, i16, i32>(depth, choose);
  else if constexpr (sizeof(Sum) == 4) withDepth<u8, i8, u16, i16, i32, f32>(depth, choose);
  else withAnyDepth(depth, choose);
  return add;
}

void requireIntegralOf(const Input& src, const Output& sum) {
  require(!src.empty() && sum.rows - 1 == src.rows && sum.cols - 1 == src.cols &&
              sum.channels == src.channels,
          "the sum needs one more row and column than src");
}

// Calls `body(begin, end, columns)` on bands of rows, with the sums of the columns above each.
template <class Sum>
void forEachBand(const Input& src, bool squared, const auto& body) {
  // Those sums are cheap, but not cheap enough to repeat for many bands.
  constexpr int kMostBands = 4;
  const auto add = columnAdder<Sum>(src.depth, squared);
  const f64 work = 2.0 * sizeof(Sum) * src.total() * src.channels;
  const int bands = work < 2 * kWorkPerTask ? 1 : std::min(threadCount(), kMostBands);
  parallelTasks(bands, work, [&](int band) {
    const Scratch<Sum> columns(src.rowLength(), 0);
    const int begin = i64{src.rows} * band / bands;
    for (int y = 0; y < begin; y++) add(src.row<u8>(y), columns.data(), columns.size());
    body(begin, static_cast<int>(i64{src.rows} * (band + 1) / bands), columns.data());
  });
}

// Calls `write(y, columns)` with the sums of the columns of rows 0 to y, for each y.
template <class Sum>
void forEachColumnSum(const Input& src, bool squared, const auto& write) {
  const auto add = columnAdder<Sum>(src.depth, squared);
  forEachBand<Sum>(src, squared, [&](int begin, int end, Sum* columns) {
    for (int y = begin; y < end; y++) {
      add(src.row<u8>(y), columns, src.rowLength());
      write(y, columns);
    }
  });
}

// Integers add up the same in any order, so bytes take one pass, whose stores are aligned.
template <int kChannels>
void integrateBytes(const u8* from, const i32* above, i32* to, size_t length) {
  const Tag<i32> d;
  constexpr size_t kLanes = hn::MaxLanes(d);
  const size_t head = std::min(length, -reinterpret_cast<uintptr_t>(to) / sizeof(i32) % kLanes);
  u32 running[kChannels] = {};
  for (size_t i = 0; i < head; i++) to[i] = above[i] + (running[i % kChannels] += from[i]);
  i32 carry[kLanes];
  for (size_t i = 0; i < kLanes; i++) carry[i] = running[(head + i) % kChannels];
  Scan<i32, kChannels> scan(hn::LoadU(d, carry));
  forEachVector(d, length - head, [&](size_t i, auto lanes) CV_INLINE {
    const auto sums = scan.next(lanes.load(d, from + head + i));
    lanes.store(hn::Add(sums, lanes.load(d, above + head + i)), to + head + i);
  });
}

void integralOfBytes(const Input& src, const Output& sum) {
  constexpr decltype(&integrateBytes<1>) kByChannels[] = {integrateBytes<1>, integrateBytes<2>,
                                                          integrateBytes<3>, integrateBytes<4>};
  const size_t channels = src.channels;
  forEachBand<i32>(src, false, [&](int begin, int end, const i32* columns) {
    const Scratch<i32> first(sum.rowLength());
    prefixSums(columns, first.data(), src.rowLength(), channels);
    for (int y = begin; y < end; y++) {
      const i32* const above = y == begin ? first.data() : sum.row<i32>(y);
      i32* const to = sum.row<i32>(y + 1);
      std::fill_n(to, channels, 0);
      kByChannels[channels - 1](src.row<u8>(y), above + channels, to + channels, src.rowLength());
    }
  });
}

void integral(Input src, Output sum, bool squared) {
  requireIntegralOf(src, sum);
  std::memset(sum.data, 0, sum.rowBytes());
  if (src.depth == Depth::U8 && src.channels <= 4 && sum.depth == Depth::I32 && !squared) {
    return integralOfBytes(src, sum);
  }
  withDepth<i32, f32, f64>(sum.depth, [&]<class Sum>() {
    forEachColumnSum<Sum>(src, squared, [&](int y, const Sum* columns) {
      prefixSums(columns, sum.row<Sum>(y + 1), src.rowLength(), src.channels);
    });
  });
}

void columnSum(Input src, Output sum) {
  require(sameSize(src, sum) && src.channels == sum.channels, "src and sum must match");
  withDepth<i32, f32, f64>(sum.depth, [&]<class Sum>() {
    forEachColumnSum<Sum>(src, false, [&](int y, const Sum* columns) {
      std::memcpy(sum.row<Sum>(y), columns, sum.rowBytes());
    });
  });
}

// A triangle's sum is, over its rows, the prefix sum at its right edge less that at its left edge.
// Each of the two accumulates along a diagonal, in a buffer that slides by one pixel a row.
template <class Sum>
void tiltedAs(const Input& src, const Output& tilted) {
  using Wide = std::conditional_t<std::is_integral_v<Sum>, i32, f64>;
  const auto add = columnAdder<Wide>(src.depth, false);
  const size_t channels = src.channels;
  const size_t length = tilted.rowLength();
  const u64 slide = u64{channels} * src.rows;
  const Scratch<Wide> values(src.rowLength());
  const Scratch<Wide> padded(length + channels, 0);
  const Scratch<Wide> rising(length + slide, 0);
  const Scratch<Wide> falling(length + slide, 0);
  Wide* const prefix = &padded[channels];
  const Tag<Wide> d;
  std::fill_n(tilted.row<Sum>(0), length, 0);
  for (int y = 0; y < src.rows; y++) {
    std::ranges::fill(values, 0);
    add(src.row<u8>(y), values.data(), values.size());
    prefixSums(values.data(), prefix, values.size(), channels);
    Wide* const right = &rising[(y + 1) * channels];
    Wide* const left = &falling[slide - (y + 1) * channels];
    // Past the image's right edge, the prefix sums stay as they are.
    std::copy_n(right + length - 2 * channels, channels, right + length - channels);
    forEachVector(d, length, [&](size_t i, auto lanes) CV_INLINE {
      const auto toRight = hn::Add(lanes.load(d, right + i), lanes.load(d, prefix + i));
      const auto toLeft = hn::Add(lanes.load(d, left + i), lanes.load(d, &padded[i]));
      lanes.store(toRight, right + i);
      lanes.store(toLeft, left + i);
      lanes.store(hn::Sub(toRight, toLeft), tilted.row<Sum>(y + 1) + i);
    });
  }
}

void tiltedIntegral(Input src, Output tilted) {
  requireIntegralOf(src, tilted);
  withDepth<i32, f32, f64>(tilted.depth, [&]<class Sum>() { tiltedAs<Sum>(src, tilted); });
}

// The sum of each width × height window whose corner is in row y of an integral image.
template <class Sum>
void windowSums(const Input& sums, int y, size_t across, int height, f64* to, size_t length) {
  const Tag<f64> wide;
  const hn::Rebind<Sum, Tag<f64>> d;
  forEachVector(wide, length, [&](size_t i, auto lanes) CV_INLINE {
    const auto along = [&](int row) CV_INLINE {
      const Sum* const from = sums.row<Sum>(row) + i;
      return hn::Sub(lanes.load(d, from + across), lanes.load(d, from));
    };
    lanes.store(hn::Sub(along(y + height), along(y)), to + i);
  });
}

// The window is what the integrals have more than `dst`.
void windowDeviation(Input sum, Input squares, Output dst) {
  const int width = sum.cols - dst.cols;
  const int height = sum.rows - dst.rows;
  require(sameSize(sum, squares) && width > 0 && height > 0, "the sizes do not fit");
  require(dst.is<f32>(sum.channels) && squares.channels == sum.channels, "the types do not fit");
  const auto summer = [](Depth depth) {
    decltype(&windowSums<f64>) function = nullptr;
    withDepth<i32, f32, f64>(depth, [&]<class Sum>() { function = windowSums<Sum>; });
    return function;
  };
  const auto sumValues = summer(sum.depth);
  const auto sumSquares = summer(squares.depth);
  const size_t length = dst.rowLength();
  const size_t across = size_t{1} * width * dst.channels;
  parallelFor(dst.rows, 40.0 * length, [&](int begin, int end) {
    const Tag<f64> d;
    const auto area = hn::Set(d, static_cast<f64>(width) * height);
    const hn::Rebind<f32, Tag<f64>> d32;
    const auto share = hn::Set(d32, 1.0 / width / height);
    const Scratch<f64> first(length);
    const Scratch<f64> second(length);
    for (int y = begin; y < end; y++) {
      sumValues(sum, y, across, height, first.data(), length);
      sumSquares(squares, y, across, height, second.data(), length);
      forEachVector(d, length, [&](size_t i, auto lanes) CV_INLINE {
        const auto total = lanes.load(d, &first[i]);
        const auto spread =
            hn::Sub(hn::Mul(lanes.load(d, &second[i]), area), hn::Mul(total, total));
        lanes.store(hn::Mul(hn::Sqrt(convert(d32, hn::ZeroIfNegative(spread))), share),
                    dst.row<f32>(y) + i);
      });
    }
  });
}

CV_KERNEL(integral);
CV_KERNEL(columnSum);
CV_KERNEL(tiltedIntegral);
CV_KERNEL(windowDeviation);

}  // namespace
}  // namespace cv
