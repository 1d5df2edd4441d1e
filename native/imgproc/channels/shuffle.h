// Reorders, repeats, drops and adds channels. One byte shuffle serves every depth and order.
#pragma once

#include "imgproc/channels/full_scale.h"
#include "imgproc/channels/groups.h"
#include "runtime/call.h"
#include "runtime/parallel.h"

namespace cv {

class ChannelShuffle {
 public:
  // `order` names the source of each channel of `dst`, or is -1 for an opaque alpha.
  ChannelShuffle(const Input& src, const Output& dst, Numbers order)
      : inBytes_(src.pixelBytes()), outBytes_(dst.pixelBytes()) {
    require(src.depth == dst.depth && order.size() == static_cast<size_t>(dst.channels),
            "dst must have the depth of src, and a channel for each entry of the order");
    require(std::max(inBytes_, outBytes_) <= kBlock, "the pixels are too large");
    pixels_ = kBlock / std::max(inBytes_, outBytes_);
    // Spare bytes pass through, so that a shuffle in place leaves the next pixel whole.
    for (size_t i = 0; i < kBlock; i++) table_[i] = static_cast<u8>(i);
    const size_t size = sizeOf(src.depth);
    u8 opaque[sizeof(f64)];
    withAnyDepth(src.depth, [&]<class T>() { std::memcpy(opaque, &kFullScale<T>, sizeof(T)); });
    for (size_t i = 0; i < pixels_ * outBytes_; i++) {
      const f64 channel = order[i % outBytes_ / size];
      require(channel >= -1 && channel < src.channels, "no such channel");
      if (channel < 0) {
        table_[i] = 0x80;
        alpha_[i] = opaque[i % size];
      } else {
        table_[i] = i / outBytes_ * inBytes_ + static_cast<size_t>(channel) * size + i % size;
      }
    }
  }

  void apply(const u8* from, u8* to, size_t count) const {
    constexpr size_t kBlocks = 4;
    const hn::Full128<u8> d;
    const auto table = hn::LoadU(d, table_);
    const auto alpha = hn::LoadU(d, alpha_);
    const size_t inStep = pixels_ * inBytes_;
    const size_t outStep = pixels_ * outBytes_;
    const auto shuffleGroup = [&](const u8* pixels, u8* result) CV_INLINE {
      hn::Vec128<u8> blocks[kBlocks];
      unrolled<kBlocks>([&](size_t i) CV_INLINE { blocks[i] = hn::LoadU(d, pixels + i * inStep); });
      unrolled<kBlocks>([&](size_t i) CV_INLINE {
        const auto moved = hn::TableLookupBytesOr0(blocks[i], table);
        hn::StoreU(hn::Or(moved, alpha), d, result + i * outStep);
      });
    };
    const Stride in{inBytes_, (kBlocks - 1) * inStep + kBlock};
    const Stride out{outBytes_, (kBlocks - 1) * outStep + kBlock};
    forEachGroup(from, in, to, out, count, kBlocks * pixels_, shuffleGroup);
  }

 private:
  static constexpr size_t kBlock = 16;
  size_t inBytes_;
  size_t outBytes_;
  size_t pixels_;  // in one block
  u8 table_[kBlock];
  u8 alpha_[kBlock] = {};
};

inline void shuffleImage(Input src, Output dst, Numbers order) {
  require(sameSize(src, dst), "the sizes differ");
  const ChannelShuffle shuffle(src, dst, order);
  const auto applyToRun = [&](Run run) {
    shuffle.apply(run.in<u8>(src), run.in<u8>(dst), run.pixels);
  };
  parallelRuns(src.pixelBytes() + dst.pixelBytes(), applyToRun, dst, src);
}

}  // namespace cv
