#include <array>
#include <bit>

#include "imgproc/warp/blend.h"
#include "runtime/scratch.h"

namespace cv {
namespace {

// The Word at each of the next offsets. Loads into lanes beat gather instructions on the CPUs that
// were measured, and every target has them.
template <class D>
HWY_INLINE hn::Vec<D> gather(D d, const u8* image, const u32* offsets) {
  if constexpr (d.MaxBytes() > 16) {
    const hn::Half<D> half;
    return hn::Combine(d, gather(half, image, offsets + hn::Lanes(half)),
                       gather(half, image, offsets));
  } else {
    const auto wordAt = [&](size_t i) CV_INLINE {
      hn::TFromD<D> word;
      std::memcpy(&word, image + offsets[i], sizeof(word));
      return word;
    };
    auto words = hn::Set(d, wordAt(0));
    unrolled<hn::MaxLanes(d) - 1>(
        [&](size_t i) CV_INLINE { words = hn::InsertLane(words, i + 1, wordAt(i + 1)); });
    return words;
  }
}

// A vector of kBytes from each of the next samples.
template <size_t kBytes>
HWY_INLINE auto gatherBytes(const u8* image, const u32* offsets) {
  return hn::BitCast(Tag<u8>(), gather(Tag<hwy::UnsignedFromSize<kBytes>>(), image, offsets));
}

// kBytes is the size of a pixel, or 0 if that is known only at run time.
template <size_t kBytes>
void copyPixels(const Samples samples, u8* to) {
  const size_t bytes = kBytes ? kBytes : samples.pixelBytes;

  const volatile u32* const offsets = samples.offsets;  // or GCC would use gather instructions
#pragma GCC unroll 4
  for (size_t i = 0; i < samples.count; i++)
    std::memcpy(to + i * bytes, samples.image + offsets[i], bytes);
}

// A shuffle of each 16-byte block, where byte i comes from byte `source(i)`.
HWY_INLINE auto blockShuffle(auto source) {
  constexpr auto kTable = [=] {
    std::array<u8, 16> table;
    for (int i = 0; i < 16; i++) table[i] = decltype(source){}(i);
    return table;
  }();
  return hn::LoadDup128(Tag<u8>(), kTable.data());
}

// Each of the first values at `from`, kCopies times over.
template <int kCopies>
HWY_INLINE auto loadRepeated(const u16* from) {
  const Tag<u16> d;
  if constexpr (kCopies == 1) {
    return hn::LoadU(d, from);
  } else {
    const Tag<hwy::UnsignedFromSize<2 * kCopies>> wide;
    const auto spread = hn::PromoteTo(wide, hn::LoadU(hn::Rebind<u16, decltype(wide)>(), from));
    const auto repeat = blockShuffle([](int i) { return i - i % (2 * kCopies) + i % 2; });
    return hn::BitCast(d, hn::TableLookupBytes(hn::BitCast(Tag<u8>(), spread), repeat));
  }
}

// Drops every fourth byte.
HWY_INLINE auto packTriples(hn::Vec<Tag<u8>> quads) {
  const auto blocks =
      hn::TableLookupBytes(quads, blockShuffle([](int i) { return i < 12 ? i + i / 3 : 0; }));
  const Tag<u32> d;
  if constexpr (hn::MaxLanes(d) == 4) return blocks;
  static constexpr i32 kWords[16] = {0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14};
  const auto words = hn::And(hn::LoadU(Tag<i32>(), kWords), hn::Set(Tag<i32>(), hn::Lanes(d) - 1));
  return hn::BitCast(Tag<u8>(),
                     hn::TableLookupLanes(hn::BitCast(d, blocks), hn::IndicesFromVec(d, words)));
}

// Nearest on pixels of three bytes, which are read as four.
void pickTriples(const Samples samples, u8* to) {
  const Tag<u8> d;
  for (size_t i = 0; i < samples.count; i += hn::Lanes(d) / 4) {
    hn::StoreU(packTriples(gatherBytes<4>(samples.image, samples.offsets + i)), d, to + 3 * i);
  }
}

// Bilinear on 8-bit pixels, exact but for the last rounding. Three channels are padded to four.
template <int kChannels>
void blendBytes(const Samples samples, u8* to) {
  constexpr int kPadded = std::bit_ceil<u32>(kChannels);
  const Tag<u8> d8;
  const Tag<i16> d;
  const auto pairUp = blockShuffle([](int i) {
    const int within = i % (2 * kPadded);
    return i - within + within / 2 + i % 2 * kChannels;
  });
  const auto blendAt = [&](size_t i) CV_INLINE {
    const auto fractions = hn::BitCast(d, loadRepeated<kPadded>(samples.fractions + i));
    const auto x = hn::And(fractions, hn::Set(d, kSubpixels - 1));
    const auto y = hn::Xor(fractions, x);
    // The bytes 32 - x and x.
    const auto weights = hn::MulAdd(x, hn::Set(d, 255), hn::Set(d, kSubpixels));
    const auto along = [&](const u8* row) CV_INLINE {
      auto pairs = gatherBytes<2 * kPadded>(row, samples.offsets + i);
      if constexpr (kChannels > 1) pairs = hn::TableLookupBytes(pairs, pairUp);
      return hn::SatWidenMulPairwiseAdd(d, pairs, hn::BitCast(Tag<i8>(), weights));
    };
    const auto upper = along(samples.image);
    const auto rise = hn::Sub(along(samples.image + samples.step), upper);
    static_assert(kFractionShift + kSubpixelBits + 1 == 16);
    const auto sum = hn::Add(upper, hn::MulHigh(hn::Add(rise, rise), y));
    return hn::ShiftRight<kSubpixelBits>(hn::Add(sum, hn::Set(d, kSubpixels / 2)));
  };
  const size_t half = hn::Lanes(d) / kPadded;
  for (size_t i = 0; i < samples.count; i += 2 * half) {
    const auto pixels = hn::OrderedDemote2To(d8, blendAt(i), blendAt(i + half));
    hn::StoreU(kChannels == 3 ? packTriples(pixels) : pixels, d8, to + i * kChannels);
  }
}

#if HWY_ARCH_WASM
// The same for three or four channels a sample at a time, where bytes cannot be multiplied.
template <int kChannels>
void blendWidenedBytes(const Samples samples, u8* to) {
  const hn::Full128<i16> d;
  const hn::Full128<i32> d32;
  const hn::Full128<u8> d8;
  struct Weights {
    i16 across[8];  // 32 - subpixel and subpixel, in turn
    i16 down[8];
  };
  alignas(16) static constexpr auto kWeights = [] {
    std::array<Weights, kSubpixels> table;
    for (int subpixel = 0; subpixel < kSubpixels; subpixel++) {
      for (int i = 0; i < 8; i++) {
        table[subpixel].across[i] = i % 2 ? subpixel : kSubpixels - subpixel;
        table[subpixel].down[i] = subpixel;
      }
    }
    return table;
  }();
  const auto pairUp =
      blockShuffle([](int i) { return 2 * (i / 4 + i / 2 % 2 * kChannels) + i % 2; });
  const u8* const below = samples.image + samples.step;
  const auto blendAt = [&](size_t i) CV_INLINE {
    const size_t fractions = samples.fractions[i];
    const auto upper = Lanes<true>{}.load(d, samples.image + samples.offsets[i]);
    const auto rise = hn::Sub(Lanes<true>{}.load(d, below + samples.offsets[i]), upper);
    const auto columns = hn::MulAdd(rise, hn::Load(d, kWeights[fractions >> kFractionShift].down),
                                    hn::ShiftLeft<kSubpixelBits>(upper));
    const auto pairs = hn::BitCast(d, hn::TableLookupBytes(hn::BitCast(d8, columns), pairUp));
    const auto sums =
        hn::WidenMulPairwiseAdd(d32, pairs, hn::Load(d, kWeights[fractions % kSubpixels].across));
    return hn::ShiftRight<2 * kSubpixelBits - 1>(sums);
  };
  const auto blendTwo = [&](size_t i) CV_INLINE {
    const auto doubled = hn::OrderedDemote2To(d, blendAt(i), blendAt(i + 1));
    return hn::BitCast(d, hn::AverageRound(hn::BitCast(hn::Full128<u16>(), doubled),
                                           hn::Zero(hn::Full128<u16>())));
  };
  for (size_t i = 0; i < samples.count; i += 4) {
    const auto pixels = hn::OrderedDemote2To(d8, blendTwo(i), blendTwo(i + 2));
    hn::StoreU(kChannels == 3 ? packTriples(pixels) : pixels, d8, to + i * kChannels);
  }
}
#endif

// Bilinear on one channel of 16-bit integers or of floats, a sample to each lane.
template <class T>
void blendPlane(const Samples samples, u8* to) {
  const Tag<f32> d;
  const hn::Rebind<i32, decltype(d)> di;
  const Lanes<true> lanes{hn::Lanes(d)};
  // Skipping a neighbour of no weight keeps it out of the result even if it is not finite.
  const auto mix = [&](auto first, auto second, auto subpixels) CV_INLINE {
    const auto weight = hn::Mul(convert(d, subpixels), hn::Set(d, 1.0 / kSubpixels));
    const auto mixed = hn::MulAdd(second, weight, hn::Mul(first, hn::Sub(hn::Set(d, 1), weight)));
    return std::is_integral_v<T> ? mixed
                                 : hn::IfThenElse(hn::Eq(weight, hn::Zero(d)), first, mixed);
  };
  for (size_t i = 0; i < samples.count; i += hn::Lanes(d)) {
    const auto fractions = lanes.load(di, samples.fractions + i);
    const auto x = hn::And(fractions, hn::Set(di, kSubpixels - 1));
    const auto along = [&](const u8* row) CV_INLINE {
      const auto pairsFrom = [&](size_t first) CV_INLINE {
        return hn::BitCast(Tag<T>(), gatherBytes<2 * sizeof(T)>(row, samples.offsets + first));
      };
      const auto pairs = pairsFrom(i);
      if constexpr (sizeof(T) == 2) {
        return mix(convert(d, hn::PromoteEvenTo(di, pairs)),
                   convert(d, hn::PromoteOddTo(di, pairs)), x);
      } else {
        const auto more = pairsFrom(i + hn::Lanes(d) / 2);
        return mix(hn::ConcatEven(d, more, pairs), hn::ConcatOdd(d, more, pairs), x);
      }
    };
    const auto y = hn::ShiftRight<kFractionShift>(fractions);
    lanes.store(mix(along(samples.image), along(samples.image + samples.step), y),
                reinterpret_cast<T*>(to) + i);
  }
}

// The weights of kTaps neighbours for each subpixel.
template <class Float, int kTaps>
const auto& weightTable() {
  static const auto table = [] {
    std::array<std::array<Float, kTaps>, kSubpixels> rows;
    for (int subpixel = 0; subpixel < kSubpixels; subpixel++) {
      f64 weights[kMaxTaps];
      interpolationWeights(kTaps, static_cast<f64>(subpixel) / kSubpixels, weights);
      std::copy_n(weights, kTaps, rows[subpixel].begin());
    }
    return rows;
  }();
  return table;
}

// One sample at a time, with its channels in the lanes.
template <class T, int kTaps>
void blendChannels(const Samples samples, u8* to) {
  const hn::CappedTag<FloatFor<T>, 4> d;
  const Lanes<true> lanes{hn::Lanes(d)};
  const auto& table = weightTable<FloatFor<T>, kTaps>();
  const size_t channels = samples.channels;
  for (size_t i = 0; i < samples.count; i++) {
    const auto& across = table[samples.fractions[i] % kSubpixels];
    const auto& down = table[samples.fractions[i] >> kFractionShift];
    // A linear sample on a grid line reads that line twice, in place of neighbours of no weight.
    constexpr bool kGuarded = kTaps == 2 && std::is_floating_point_v<T>;
    const size_t right = kGuarded && samples.fractions[i] % kSubpixels == 0 ? 0 : channels;
    const size_t below = kGuarded && samples.fractions[i] < kSubpixels ? 0 : samples.step;
    for (size_t c = 0; c < channels; c += hn::Lanes(d)) {
      const u8* row = samples.image + samples.offsets[i];
      auto sum = hn::Zero(d);
#pragma GCC unroll 4
      for (int y = 0; y < kTaps; y++) {
        const T* const from = reinterpret_cast<const T*>(row + y * below) + c;
        auto line = hn::Mul(lanes.load(d, from), hn::Set(d, across[0]));
        unrolled<kTaps - 1>([&](size_t x) CV_INLINE {
          line = hn::MulAdd(lanes.load(d, from + (x + 1) * right), hn::Set(d, across[x + 1]), line);
        });
        sum = hn::MulAdd(line, hn::Set(d, down[y]), sum);
      }
      lanes.store(sum, reinterpret_cast<T*>(to) + i * channels + c);
    }
  }
}

// One sample of one channel at a time, with a row of its taps in the lanes.
template <class T, int kTaps>
void blendTaps(const Samples samples, u8* to) {
  const hn::CappedTag<FloatFor<T>, kTaps> d;
  const Lanes<true> lanes{hn::Lanes(d)};
  const auto& table = weightTable<FloatFor<T>, kTaps>();
  alignas(64) FloatFor<T> values[Span::kLongest];
  for (size_t i = 0; i < samples.count; i++) {
    const auto& across = table[samples.fractions[i] % kSubpixels];
    const auto& down = table[samples.fractions[i] >> kFractionShift];
    auto sum = hn::Zero(d);
    for (size_t x = 0; x < kTaps; x += hn::Lanes(d)) {
      auto columns = hn::Zero(d);
      unrolled<kTaps>([&](size_t y) CV_INLINE {
        const u8* const row = samples.image + samples.offsets[i] + y * samples.step;
        columns = hn::MulAdd(lanes.load(d, reinterpret_cast<const T*>(row) + x),
                             hn::Set(d, down[y]), columns);
      });
      sum = hn::MulAdd(columns, hn::LoadU(d, across.data() + x), sum);
    }
    values[i] = hn::ReduceSum(d, sum);
  }
  const Tag<FloatFor<T>> whole;
  forEachVector(whole, samples.count, [&](size_t i, auto some) CV_INLINE {
    some.store(some.load(whole, values + i), reinterpret_cast<T*>(to) + i);
  });
}

}  // namespace

Blend copyFor(size_t pixelBytes) {
  switch (pixelBytes) {
    case 1:
      return copyPixels<1>;
    case 2:
      return copyPixels<2>;
    case 3:
      return copyPixels<3>;
    case 4:
      return copyPixels<4>;
    case 6:
      return copyPixels<6>;
    case 8:
      return copyPixels<8>;
    case 12:
      return copyPixels<12>;
    case 16:
      return copyPixels<16>;
    default:
      return copyPixels<0>;
  }
}

Blend blendFor(const Input& image, int taps) {
  if (taps == 1 && image.pixelBytes() == 3) return pickTriples;
  if (taps == 1) return copyFor(image.pixelBytes());
  if (taps == 2 && image.depth == Depth::U8 && image.channels <= 4) {
#if HWY_ARCH_WASM
    constexpr Blend kByChannels[] = {blendBytes<1>, blendBytes<2>, blendWidenedBytes<3>,
                                     blendWidenedBytes<4>};
#else
    constexpr Blend kByChannels[] = {blendBytes<1>, blendBytes<2>, blendBytes<3>, blendBytes<4>};
#endif
    return kByChannels[image.channels - 1];
  }
  Blend blend = nullptr;
  withAnyDepth(image.depth, [&]<class T>() {
    withConstant<2, 4, 8>(taps, [&]<int kTaps>() {
      blend = blendChannels<T, kTaps>;
      if (image.channels > 1) return;
      if constexpr (kTaps > 2) blend = blendTaps<T, kTaps>;
      else if constexpr (sizeof(T) == 2 || std::is_same_v<T, f32>) blend = blendPlane<T>;
    });
  });
  return blend;
}

}  // namespace cv
