// Mirroring about either axis.
#include "core/layout/pixels.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/streaming.h"

namespace cv {
namespace {

template <class T>
constexpr auto kChannelOf = [] {
  std::array<T, kMaxVectorBytes + 2> channels;
  for (size_t i = 0; i < channels.size(); i++) channels[i] = i % 3;
  return channels;
}();

// Mirrors pixels of N values, one or three, with whole vectors. Reversing the values of a row also
// swaps the outer two of each three, so those are first fetched from each other's place.
template <class T, size_t N>
void mirrorValues(const u8* src, u8* dst, size_t pixels, const Mirror& mirror, bool streaming) {
  const Tag<T> d;
  constexpr size_t kLanes = hn::MaxLanes(d);
  constexpr size_t kBytes = N * sizeof(T);
  // The ends, where that would read outside the row, are left to `mirror`.
  constexpr size_t kMargin = N / 3;
  const int lead = itemsToCacheLine(dst + kMargin * kBytes, kBytes);
  streaming &= lead >= 0;
  const size_t first = std::min(kMargin + std::max(lead, 0), pixels);

  hn::Mask<Tag<T>> isFirst[N], isLast[N];
  unrolled<N>([&](size_t k) CV_INLINE {
    const auto channel = hn::LoadU(d, &kChannelOf<T>[k * kLanes % 3]);
    isFirst[k] = hn::Eq(channel, hn::Zero(d));
    isLast[k] = hn::Eq(channel, hn::Set(d, 2));
  });
  const size_t end = first + (pixels - std::min(first + kMargin, pixels)) / kLanes * kLanes;
  mirror(src, dst + end * kBytes, pixels - end);
  // Reading forwards suits the prefetcher.
  for (size_t x = end; x > first;) {
    x -= kLanes;
    const T* const from = reinterpret_cast<const T*>(src) + (pixels - x - kLanes) * N;
    unrolled<N>([&](size_t source) CV_INLINE {
      const size_t k = N - 1 - source;
      const T* const at = from + source * kLanes;
      auto values = hn::LoadU(d, at);
      if constexpr (N == 3) {
        values = hn::IfThenElse(isFirst[source], hn::LoadU(d, at + 2), values);
        values = hn::IfThenElse(isLast[source], hn::LoadU(d, at - 2), values);
      }
      storeOrStream(hn::Reverse(d, values), reinterpret_cast<T*>(dst) + x * N + k * kLanes,
                    streaming);
    });
  }
  mirror(src + (pixels - first) * kBytes, dst, first);
}

// The ends of a row are not streamed, and waiting for their lines would hold up the rest.
HWY_INLINE void prefetchEnds(const u8* row, size_t bytes) {
  for (size_t at = 0; at < 4 * kMaxVectorBytes; at += kMaxVectorBytes) {
    hwy::Prefetch(row + at);
    hwy::Prefetch(row + bytes - 1 - at);
  }
}

void flip(Input src, Output dst, bool reverseRows, bool reverseCols) {
  require(sameSizeAndType(src, dst), "src and dst must match");
  if (src.empty()) return;
  const Mirror mirror(src.pixelBytes());
  // Where vectors are no wider than Mirror's shuffle, or rows are short, that is as fast.
  decltype(&mirrorValues<u8, 1>) mirrorWide = nullptr;
  if constexpr (hn::MaxLanes(Tag<u8>()) > 16) {
    const size_t values = src.channels == 3 ? 3 : 1;
    const size_t bytes = src.pixelBytes() / values;
    const auto addresses = reinterpret_cast<uintptr_t>(src.data) | src.step |
                           reinterpret_cast<uintptr_t>(dst.data) | dst.step;
    if (src.cols >= 256 && bytes <= 8 && std::has_single_bit(bytes) && addresses % bytes == 0) {
      withConstant<1, 2, 4, 8>(bytes, [&]<int kBytes>() {
        using T = hwy::UnsignedFromSize<kBytes>;
        mirrorWide = values == 3 ? mirrorValues<T, 3> : mirrorValues<T, 1>;
      });
    }
  }
  const bool streaming = mirrorWide && reverseCols && isWorthStreaming(dst);
  parallelFor(src.rows, 2.0 * src.rowBytes(), [&](int begin, int end) {
    for (int y = begin; y < end; y++) {
      const u8* const from = src.row<u8>(reverseRows ? src.rows - 1 - y : y);
      if (streaming && y + 1 < end) prefetchEnds(dst.row<u8>(y + 1), dst.rowBytes());
      if (!reverseCols) std::memcpy(dst.row<u8>(y), from, src.rowBytes());
      else if (mirrorWide) mirrorWide(from, dst.row<u8>(y), src.cols, mirror, streaming);
      else mirror(from, dst.row<u8>(y), src.cols);
    }
    if (streaming) hwy::FlushStream();
  });
}

CV_KERNEL(flip);

}  // namespace
}  // namespace cv
