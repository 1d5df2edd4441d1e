// A loop over 8-bit images with one pixel in each 32-bit lane, whatever their channels and order.
#pragma once

#include <array>

#include "imgproc/channels/groups.h"
#include "runtime/parallel.h"

namespace cv::colour {

using Pixels = hn::Vec<Tag<i32>>;

// Byte `kByte` of each pixel.
template <int kByte>
HWY_INLINE Pixels byteOf(Pixels pixels) {
  return hn::And(hn::ShiftRight<8 * kByte>(pixels), hn::Set(Tag<i32>(), 255));
}

// Joins three values, each from 0 to 255.
HWY_INLINE Pixels joinBytes(Pixels first, Pixels second, Pixels third) {
  return hn::Or3(first, hn::ShiftLeft<8>(second), hn::ShiftLeft<16>(third));
}

HWY_INLINE Pixels clampToByte(Pixels values) {
  const Tag<i32> d;
  return hn::Clamp(values, hn::Zero(d), hn::Set(d, 255));
}

// The byte shuffles between two images and lanes. Colours are always in BGR order in a lane, where
// a grey pixel fills all three. Bytes that the source lacks are 0.
class BytePixels {
 public:
  // `fillsAlpha` makes the fourth channel of `dst` opaque, where it has one.
  BytePixels(const Input& src, bool srcIsRgb, const Output& dst, bool dstIsRgb, bool fillsAlpha)
      : in_(src.channels), out_(dst.channels), alpha_(fillsAlpha ? ~0xffffff : 0) {
    require(src.depth == Depth::U8 && dst.depth == Depth::U8 && sameSize(src, dst) && in_ <= 4 &&
                out_ <= 4,
            "two 8-bit images of one size are needed");
    const auto place = [](size_t c, bool isRgb) { return isRgb && c < 3 ? 2 - c : c; };
    gather_.fill(0x80);
    scatter_.fill(0x80);
    for (size_t pixel = 0; pixel < 4; pixel++) {
      for (size_t c = 0; c < (in_ == 1 ? 3 : in_); c++) {
        gather_[4 * pixel + c] = in_ * pixel + (in_ == 1 ? 0 : place(c, srcIsRgb));
      }
      for (size_t c = 0; c < out_; c++) scatter_[out_ * pixel + c] = 4 * pixel + place(c, dstIsRgb);
    }
    // A block of four pixels takes as many words in memory as they have channels.
    for (size_t i = 0; i < kWords; i++) {
      spread_[i] = i / 4 * in_ + i % 4;
      close_[i] = std::min(i / out_ * 4 + i % out_, kWords - 1);
    }
  }

  // Writes `body(pixels)` for each vector of a run.
  HWY_INLINE void map(const u8* from, u8* to, size_t count, auto&& body) const {
    const Tag<u8> d8;
    const Tag<i32> d;
    const auto gather = hn::LoadDup128(d8, gather_.data());
    const auto scatter = hn::LoadDup128(d8, scatter_.data());
    const auto spread = hn::SetTableIndices(d, spread_.data());
    const auto close = hn::SetTableIndices(d, close_.data());
    const auto alpha = hn::Set(d, alpha_);
    const auto acrossBlocks = [](Pixels words, [[maybe_unused]] auto order) CV_INLINE {
      if constexpr (kWords > 4) return hn::TableLookupLanes(words, order);
      else return words;
    };
    const auto withinBlocks = [&](Pixels words, auto table) CV_INLINE {
      return hn::BitCast(d, hn::TableLookupBytesOr0(hn::BitCast(d8, words), table));
    };
    const auto mapVector = [&](const u8* pixels, u8* result) CV_INLINE {
      const Pixels stored = hn::BitCast(d, hn::LoadU(d8, pixels));
      const Pixels mapped = hn::Or(body(withinBlocks(acrossBlocks(stored, spread), gather)), alpha);
      hn::StoreU(hn::BitCast(d8, acrossBlocks(withinBlocks(mapped, scatter), close)), d8, result);
    };
    forEachGroup(from, {in_, 4 * kWords}, to, {out_, 4 * kWords}, count, kWords, mapVector);
  }

 private:
  static constexpr size_t kWords = hn::MaxLanes(Tag<i32>());
  size_t in_;
  size_t out_;
  i32 alpha_;
  alignas(16) std::array<u8, 16> gather_;
  alignas(16) std::array<u8, 16> scatter_;
  std::array<i32, kWords> spread_;
  std::array<i32, kWords> close_;
};

}  // namespace cv::colour
