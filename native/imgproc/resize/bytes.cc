// The methods that shuffle bytes straight out of the source: nearest, and linear on 8-bit images.
#include "imgproc/resize/axis.h"
#include "imgproc/resize/windows.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

constexpr Tag<u8> d8;
constexpr Tag<i16> d16;
constexpr Tag<i32> d32;
constexpr size_t kVectorBytes = hn::MaxLanes(d8);

// Only AVX-512 VBMI shuffles bytes across a whole wide vector in one step.
constexpr i32 kWindowBytes = HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3_DL ? kVectorBytes : 16;

// The bytes of `window` at `places`, and zero where a place is negative.
HWY_INLINE auto pickBytes(const u8* window, hn::Vec<Tag<i8>> places) {
  if constexpr (kWindowBytes == 16) {
    return hn::TableLookupBytesOr0(hn::LoadDup128(d8, window), hn::BitCast(d8, places));
  } else {
    const auto indices =
        hn::IndicesFromVec(d8, hn::And(places, hn::Set(Tag<i8>(), kWindowBytes - 1)));
    const auto unused = hn::RebindMask(d8, hn::IsNegative(places));
    return hn::IfThenZeroElse(unused, hn::TableLookupLanes(hn::LoadU(d8, window), indices));
  }
}

// A copy of a plan's pointers, which the compiler can keep in registers across stores of bytes.
// kCount is the number of windows, or 0 if that is known only at run time.
template <size_t kCount>
struct Picker {
  explicit Picker(const Windows<i8>& plan)
      : count(plan.count), starts(plan.starts.data()), places(plan.places.data()) {}

  HWY_INLINE auto operator()(const u8* row, size_t vector) const {
    const size_t windows = kCount ? kCount : count;
    const auto from = [&](size_t w) CV_INLINE {
      return pickBytes(row + starts[w], hn::Load(Tag<i8>(), places + w * kVectorBytes));
    };
    auto bytes = from(vector * windows);
    for (size_t w = 1; w < windows; w++) bytes = hn::Or(bytes, from(vector * windows + w));
    return bytes;
  }

  size_t count;
  const i32* starts;
  const i8* places;
};

// The source, with rows widened to one window if they are narrower.
struct WindowedImage : Input {
  explicit WindowedImage(const Input& src) : Input(src) {
    if (src.rowBytes() >= kWindowBytes) return;
    padded = Scratch<u8>(u64{kWindowBytes} * rows, 0);
    data = padded.data();
    step = kWindowBytes;
    for (int y = 0; y < rows; y++) std::memcpy(&padded[y * step], src.row<u8>(y), src.rowBytes());
  }

  Windows<i8> plan(const Scratch<i32>& sources) const {
    const i32 lastStart = std::max(static_cast<i32>(rowBytes()) - kWindowBytes, 0);
    return {sources.data(), sources.size() / kVectorBytes, kWindowBytes, lastStart};
  }

  Scratch<u8> padded;
};

template <size_t kCount>
void nearestRow(const Windows<i8>& plan, const u8* from, u8* to, size_t length) {
  const Picker<kCount> pick(plan);
  forEachVector(d8, length, [&](size_t i, auto lanes) CV_INLINE {
    lanes.store(pick(from, i / kVectorBytes), to + i);
  });
}

constexpr int kColumnWeightBits = 14;

// Each 32-bit lane makes one output value. Its halves hold the left and the right neighbour, which
// are blended downwards in 16 bits, and then with each other by one multiply-add.
template <bool kExact, size_t kCount>
void linearRow(const Windows<i8>& plan, const i16* columnWeights, const u8* upper, const u8* lower,
               f64 lowerWeight, u8* to, size_t length) {
  // 8 bits of fraction fill a lane, so the exact blend is kept less 2^15 to make it signed.
  constexpr int kFractionBits = kExact ? 8 : 7;
  constexpr int kShift = kFractionBits + kColumnWeightBits - 16;
  const auto bias = hn::Set(d16, (kExact ? 128 << kShift : 0) + (1 << (kShift - 1)));
  const auto weight = hn::Set(d16, saturate<i16>(lowerWeight * (kExact ? 1 << 8 : 1 << 15)));
  const Picker<kCount> pick(plan);
  const auto blend = [&](size_t vector) CV_INLINE {
    const auto above = hn::BitCast(d16, pick(upper, vector));
    const auto rise = hn::Sub(hn::BitCast(d16, pick(lower, vector)), above);
    const auto base = hn::ShiftLeft<kFractionBits>(above);
    const auto pairs = kExact ? hn::Add(hn::Xor(base, hn::SignBit(d16)), hn::Mul(rise, weight))
                              : hn::Add(base, hn::MulFixedPoint15(hn::ShiftLeft<7>(rise), weight));
    const auto weights = hn::Load(d16, columnWeights + vector * hn::Lanes(d16));
    return hn::BitCast(d16, hn::WidenMulPairwiseAdd(d32, pairs, weights));
  };
  const auto blendTwo = [&](size_t vector) CV_INLINE {
    const auto highHalves = hn::ConcatOdd(d16, blend(vector + 1), blend(vector));
    return hn::BitCast(d8, hn::ShiftRight<kShift>(hn::Add(highHalves, bias)));
  };
  forEachVector(d8, length, [&](size_t i, auto lanes) CV_INLINE {
    const size_t vector = i / hn::Lanes(d32);
    lanes.store(hn::ConcatEven(d8, blendTwo(vector + 2), blendTwo(vector)), to + i);
  });
}

template <bool kExact>
auto linearRowFor(size_t windows) {
  return windows == 1   ? linearRow<kExact, 1>
         : windows == 2 ? linearRow<kExact, 2>
                        : linearRow<kExact, 0>;
}

void halveRow(const u8* upper, const u8* lower, u8* to, size_t length) {
  const Tag<u16> d;
  forEachVector(d, length, [&](size_t i, auto lanes) CV_INLINE {
    const auto pairs = [&](const u8* row) CV_INLINE {
      return hn::SumsOf2(decltype(lanes){2 * lanes.count}.load(d8, row + 2 * i));
    };
    const auto sums = hn::Add(hn::Add(pairs(upper), pairs(lower)), hn::Set(d, 2));
    lanes.store(hn::BitCast(d16, hn::ShiftRight<2>(sums)), to + i);
  });
}

}  // namespace

void halveGrey(const Input& src, const Output& dst) {
  parallelFor(dst.rows, 5.0 * dst.cols, [&](int begin, int end) {
    for (int y = begin; y < end; y++)
      halveRow(src.row<u8>(2 * y), src.row<u8>(2 * y + 1), dst.row<u8>(y), dst.cols);
  });
}

void resizeNearest(const Input& src, const Output& dst, const ResizeAxis& x, const ResizeAxis& y) {
  const WindowedImage image(src);
  const size_t length = dst.rowBytes();
  const i32 pixelBytes = src.pixelBytes();
  Scratch<i32> sources(roundUp(length, kVectorBytes), -1);
  i32* source = sources.data();
  for (const i32 column : x.first) {
    for (i32 b = 0; b < pixelBytes; b++) *source++ = column * pixelBytes + b;
  }
  const Windows<i8> plan = image.plan(sources);
  const auto makeRow = plan.count == 1 ? nearestRow<1> : nearestRow<0>;
  parallelFor(dst.rows, (1.0 + plan.count) * length, [&](int begin, int end) {
    for (int row = begin; row < end; row++) {
      makeRow(plan, image.row<u8>(y.first[row]), dst.row<u8>(row), length);
    }
  });
}

void resizeLinearBytes(const Input& src, const Output& dst, const ResizeAxis& x,
                       const ResizeAxis& y, bool exact) {
  const WindowedImage image(src);
  const size_t length = dst.rowBytes();
  const size_t padded = roundUp(length, kVectorBytes);
  const int channels = src.channels;
  Scratch<i32> sources(u64{4} * padded, -1);
  Scratch<i16> weights(u64{2} * padded, 0);
  for (size_t column = 0, i = 0; i < length; column++) {
    const i16 left = saturate<i16>(x.weight(column, 0) * (1 << kColumnWeightBits));
    for (int c = 0; c < channels; c++, i++) {
      sources[4 * i] = x.first[column] * channels + c;
      sources[4 * i + 2] = sources[4 * i] + (x.taps - 1) * channels;
      weights[2 * i] = left;
      weights[2 * i + 1] = (1 << kColumnWeightBits) - left;
    }
  }
  const Windows<i8> plan = image.plan(sources);
  const auto makeRow = exact ? linearRowFor<true>(plan.count) : linearRowFor<false>(plan.count);
  parallelFor(dst.rows, (3.0 + 2 * plan.count) * length, [&](int begin, int end) {
    for (int row = begin; row < end; row++) {
      const u8* const upper = image.row<u8>(y.first[row]);
      const u8* const lower = image.row<u8>(y.first[row] + y.taps - 1);
      makeRow(plan, weights.data(), upper, lower, 1 - y.weight(row, 0), dst.row<u8>(row), length);
    }
  });
}

}  // namespace cv
