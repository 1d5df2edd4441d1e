// Luma, with the weights of ITU-R BT.601.
#pragma once

#include "imgproc/channels/groups.h"
#include "runtime/parallel.h"

namespace cv::grey {

constexpr f32 kBlue = 0.114f;
constexpr f32 kGreen = 0.587f;
constexpr f32 kRed = 0.299f;

// The same in fixed point, rounded as OpenCV has them so that they sum to one.
constexpr int kBits = 15;
constexpr i32 kFixedBlue = 3735;
constexpr i32 kFixedGreen = 19235;
constexpr i32 kFixedRed = 9798;
constexpr i32 kHalf = 1 << (kBits - 1);

template <int kChannels>
void fromBytes(const u8* from, u8* to, size_t count, int blue) {
  const Tag<u8> d8;
  const Tag<i16> d16;
  const Tag<i32> d32;
  const auto blueAndRed = channelPairTable<kChannels>(blue, 2 - blue);
  const auto greenAlone = channelPairTable<kChannels>(1);
  const auto outerWeights = hn::BitCast(d16, hn::Set(d32, kFixedBlue | kFixedRed << 16));
  const auto greenWeight = hn::BitCast(d16, hn::Set(d32, kFixedGreen));
  const auto luma = [&](const u8* pixels) CV_INLINE {
    const auto bytes = loadFourPerBlock<kChannels>(pixels);
    const auto weigh = [&](auto table, auto weights) CV_INLINE {
      const auto pairs = hn::BitCast(d16, hn::TableLookupBytesOr0(bytes, table));
      return hn::WidenMulPairwiseAdd(d32, pairs, weights);
    };
    const auto sum = hn::Add(weigh(blueAndRed, outerWeights), weigh(greenAlone, greenWeight));
    return hn::ShiftRight<kBits>(hn::Add(sum, hn::Set(d32, kHalf)));
  };
  const size_t width = hn::Lanes(d8);
  const size_t quarter = hn::Lanes(d32) * kChannels;
  const auto convertGroup = [&](const u8* pixels, u8* result) CV_INLINE {
    const auto half = [&](const u8* at) CV_INLINE {
      return hn::OrderedDemote2To(d16, luma(at), luma(at + quarter));
    };
    hn::StoreU(hn::OrderedDemote2To(d8, half(pixels), half(pixels + 2 * quarter)), d8, result);
  };
  forEachGroup(from, {kChannels, 3 * quarter + width}, to, {1, width}, count, width, convertGroup);
}

template <class T, int kChannels>
void fromWide(const u8* src, u8* dst, size_t count, int blue) {
  const T* const from = reinterpret_cast<const T*>(src);
  T* const to = reinterpret_cast<T*>(dst);
  constexpr bool kFixed = std::is_integral_v<T>;
  using Lane = std::conditional_t<kFixed, i32, f32>;
  const Tag<Lane> d;
  const Lane weights[] = {kFixed ? Lane{kFixedBlue} : Lane(kBlue),
                          kFixed ? Lane{kFixedGreen} : Lane(kGreen),
                          kFixed ? Lane{kFixedRed} : Lane(kRed)};
  const auto first = hn::Set(d, weights[blue]);
  const auto second = hn::Set(d, weights[1]);
  const auto third = hn::Set(d, weights[2 - blue]);
  forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
    hn::Vec<Tag<Lane>> pixel[kChannels];
    lanes.loadPixels(from + i * kChannels, pixel);
    auto sum = hn::MulAdd(pixel[2], third, hn::MulAdd(pixel[1], second, hn::Mul(pixel[0], first)));
    if constexpr (kFixed) sum = hn::ShiftRight<kBits>(hn::Add(sum, hn::Set(d, kHalf)));
    lanes.store(sum, to + i);
  });
}

// Converts BGR, or RGB if `isRgb`, with or without alpha.
inline void fromColour(Input src, Output dst, bool isRgb) {
  require(sameSize(src, dst) && src.depth == dst.depth && dst.channels == 1,
          "dst must be one channel of src");
  decltype(&fromBytes<3>) apply = nullptr;
  withConstant<3, 4>(src.channels, [&]<int kChannels>() {
    withDepth<u8, u16, f32>(src.depth, [&]<class T>() {
      if constexpr (sizeof(T) == 1) apply = fromBytes<kChannels>;
      else apply = fromWide<T, kChannels>;
    });
  });
  const auto applyToRun = [&](Run run) {
    apply(run.in<u8>(src), run.in<u8>(dst), run.pixels, isRgb ? 2 : 0);
  };
  parallelRuns(src.pixelBytes() + dst.pixelBytes(), applyToRun, dst, src);
}

}  // namespace cv::grey
