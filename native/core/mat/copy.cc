// Copying and filling, whole or under a mask.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

// Replaces the pixels whose mask byte is set. A pixel is N values of T, whatever its depth.
template <class T, int N>
void blendPixels(const u8* from, const u8* mask, u8* to, size_t pixels) {
  const Tag<T> d;
  const auto* const source = reinterpret_cast<const T*>(from);
  auto* const target = reinterpret_cast<T*>(to);
  forEachVector(d, pixels, [&](size_t x, auto lanes) CV_INLINE {
    const auto keep = hn::Eq(lanes.load(d, mask + x), hn::Zero(d));
    hn::Vec<Tag<T>> fresh[N], old[N];
    lanes.loadPixels(source + x * N, fresh);
    lanes.loadPixels(target + x * N, old);
    unrolled<N>([&](size_t c) CV_INLINE { old[c] = hn::IfThenElse(keep, old[c], fresh[c]); });
    lanes.storePixels(old, target + x * N);
  });
}

void blend(const u8* from, const u8* mask, u8* to, size_t pixels, const Output& like) {
  if (like.channels > 4) {
    const size_t bytes = like.pixelBytes();
    for (size_t x = 0; x < pixels; x++) {
      if (mask[x]) std::memmove(to + x * bytes, from + x * bytes, bytes);
    }
    return;
  }
  withConstant<1, 2, 4, 8>(sizeOf(like.depth), [&]<int kBytes>() {
    withConstant<1, 2, 3, 4>(like.channels, [&]<int N>() {
      blendPixels<hwy::UnsignedFromSize<kBytes>, N>(from, mask, to, pixels);
    });
  });
}

void copy(Input src, Output dst) {
  require(sameSizeAndType(src, dst), "src and dst must match");
  const size_t bytes = src.pixelBytes();
  const auto copyRun = [&](Run run) {
    std::memmove(run.in<u8>(dst), run.in<u8>(src), run.pixels * bytes);
  };
  parallelRuns(2 * bytes, copyRun, dst, src);
}

void copyMasked(Input src, Input mask, InOut dst) {
  require(sameSizeAndType(src, dst) && mask.is<u8>(1) && sameSize(mask, dst),
          "src, mask and dst must match");
  const auto blendRun = [&](Run run) {
    blend(run.in<u8>(src), run.in<u8>(mask), run.in<u8>(dst), run.pixels, dst);
  };
  parallelRuns(3 * dst.pixelBytes(), blendRun, dst, src, mask);
}

// Calls `write(pattern, run)` over `dst`, where `pattern` holds that many pixels of one value.
void withPattern(Numbers value, const Output& dst, const Input& mask, auto&& write) {
  require(value.size() == static_cast<size_t>(dst.channels), "one value for each channel");
  constexpr size_t kPatternBytes = 8192;
  const size_t block = std::min(dst.total(), roundUp(kPatternBytes / dst.pixelBytes(), 64));
  if (block == 0) return;
  const Scratch<u8> pattern(block * dst.pixelBytes());
  withAnyDepth(dst.depth, [&]<class T>() {
    std::ranges::transform(value, reinterpret_cast<T*>(pattern.data()), saturate<T, f64>);
  });
  for (size_t done = dst.pixelBytes(); done < pattern.size(); done *= 2) {
    std::memcpy(&pattern[done], pattern.data(), std::min(done, pattern.size() - done));
  }
  const auto writeRun = [&](Run run) {
    for (size_t x = 0; x < run.pixels; x += block) {
      write(pattern.data(), Run{run.y, run.x + x, std::min(block, run.pixels - x)});
    }
  };
  parallelRuns(dst.pixelBytes(), writeRun, dst, mask);
}

void fill(Numbers value, Output dst) {
  withPattern(value, dst, {}, [&](const u8* pattern, Run run) {
    std::memcpy(run.in<u8>(dst), pattern, run.pixels * dst.pixelBytes());
  });
}

void fillMasked(Numbers value, Input mask, InOut dst) {
  require(mask.is<u8>(1) && sameSize(mask, dst), "mask and dst must match");
  withPattern(value, dst, mask, [&](const u8* pattern, Run run) {
    blend(pattern, run.in<u8>(mask), run.in<u8>(dst), run.pixels, dst);
  });
}

CV_POINTWISE_KERNEL(copy);
CV_POINTWISE_KERNEL(copyMasked);
CV_KERNEL(fill);
CV_POINTWISE_KERNEL(fillMasked);

}  // namespace
}  // namespace cv
