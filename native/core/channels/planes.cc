// Between pixels of two to four channels and one plane for each.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/streaming.h"

namespace cv {
namespace {

constexpr int kMostPlanes = 4;

// Calls `body(x)` at each vector of `count` pixels, the last of which overlaps the one before it.
// False, with nothing done, if there is not even one.
template <class D>
HWY_INLINE bool forEachWholeVector(D d, size_t count, auto&& body) {
  if (count < hn::Lanes(d)) return false;
  const size_t last = count - hn::Lanes(d);
  for (size_t x = 0; x < count; x += hn::Lanes(d)) body(std::min(x, last));
  return true;
}

template <class T, int N>
void splitPixels(const u8* pixels, std::array<u8*, kMostPlanes> planes, size_t count) {
  const Tag<T> d;
  const T* const from = reinterpret_cast<const T*>(pixels);
  T* to[N];
  unrolled<N>([&](size_t c) CV_INLINE { to[c] = reinterpret_cast<T*>(planes[c]); });
  const bool done = forEachWholeVector(d, count, [&](size_t x) CV_INLINE {
    hn::Vec<Tag<T>> channels[N];
    Lanes<true>{}.loadPixels(from + x * N, channels);
    unrolled<N>([&](size_t c) CV_INLINE {
      prefetchAhead(to[c] + x);
      hn::StoreU(channels[c], d, to[c] + x);
    });
  });
  for (size_t i = 0; !done && i < count * N; i++) to[i % N][i / N] = from[i];
}

template <class T, int N>
void mergePixels(std::array<const u8*, kMostPlanes> planes, u8* pixels, size_t count,
                 bool streaming) {
  const Tag<T> d;
  T* const to = reinterpret_cast<T*>(pixels);
  const T* from[N];
  unrolled<N>([&](size_t c) CV_INLINE { from[c] = reinterpret_cast<const T*>(planes[c]); });
  // Each vector from `lead` on starts a cache line.
  const int lead = streaming ? itemsToCacheLine(to, N * sizeof(T)) : -1;
  const size_t first = std::min<size_t>(std::max(lead, 0), count);
  const auto mergeVector = [&](size_t offset) CV_INLINE {
    const size_t x = first + offset;
    hn::Vec<Tag<T>> channels[N];
    unrolled<N>([&](size_t c) CV_INLINE { channels[c] = hn::LoadU(d, from[c] + x); });
    HWY_ALIGN T merged[N * hn::MaxLanes(d)];
    Lanes<true>{}.storePixels(channels, merged);
    const bool isAligned = lead >= 0 && offset % hn::Lanes(d) == 0;
    unrolled<N>([&](size_t c) CV_INLINE {
      storeOrStream(hn::Load(d, merged + c * hn::Lanes(d)), to + x * N + c * hn::Lanes(d),
                    isAligned);
    });
  };
  const auto mergeOneByOne = [&](size_t begin, size_t end) {
    for (size_t i = begin * N; i < end * N; i++) to[i] = from[i % N][i / N];
  };
  mergeOneByOne(0, first);
  if (!forEachWholeVector(d, count - first, mergeVector)) mergeOneByOne(first, count);
  if (streaming) hwy::FlushStream();
}

// Checks the planes against `image`, and calls `body.operator()<T, N>()` for its pixels.
template <class Plane>
void withPixelType(const auto& image, const std::array<Plane, kMostPlanes>& planes, auto&& body) {
  require(image.channels <= kMostPlanes, "too many channels");
  for (int c = 0; c < image.channels; c++) {
    require(sameSize(planes[c], image) && planes[c].depth == image.depth && planes[c].channels == 1,
            "each channel needs a plane of its size and depth");
  }
  withConstant<1, 2, 4, 8>(sizeOf(image.depth), [&]<int kBytes>() {
    withConstant<2, 3, 4>(image.channels, [&]<int N>() {
      body.template operator()<hwy::UnsignedFromSize<kBytes>, N>();
    });
  });
}

void split(Input src, Output a, Output b, Output c, Output d) {
  decltype(&splitPixels<u8, 2>) apply = nullptr;
  withPixelType(src, std::array{a, b, c, d}, [&]<class T, int N>() { apply = splitPixels<T, N>; });
  const auto splitRun = [&](Run run) {
    apply(run.in<u8>(src), {run.in<u8>(a), run.in<u8>(b), run.in<u8>(c), run.in<u8>(d)},
          run.pixels);
  };
  if (!src.empty()) parallelRuns(2 * src.pixelBytes(), splitRun, src, a, b, c, d);
}

void merge(Input a, Input b, Input c, Input d, Output dst) {
  decltype(&mergePixels<u8, 2>) apply = nullptr;
  withPixelType(dst, std::array{a, b, c, d}, [&]<class T, int N>() { apply = mergePixels<T, N>; });
  const bool isOneRun = dst.packed() && a.packed() && b.packed() && c.packed() && d.packed();
  const bool streaming = isOneRun && isWorthStreaming(dst);
  const auto mergeRun = [&](Run run) {
    apply({run.in<u8>(a), run.in<u8>(b), run.in<u8>(c), run.in<u8>(d)}, run.in<u8>(dst), run.pixels,
          streaming);
  };
  if (!dst.empty()) parallelRuns(2 * dst.pixelBytes(), mergeRun, dst, a, b, c, d);
}

CV_KERNEL(split);
CV_KERNEL(merge);

}  // namespace
}  // namespace cv
