// Counting and listing the values that are not zero.
#include <numeric>

#include "core/statistics/samples.h"
#include "runtime/kernel.h"
#include "runtime/mask_bits.h"

namespace cv {
namespace {

template <class T>
size_t countIn(Block block) {
  const Tag<T> d;
  const T* const values = reinterpret_cast<const T*>(block.data);
  size_t zeros = 0;
  for (size_t i = 0; i < block.values; i += hn::Lanes(d)) {
    zeros += hn::CountTrue(d, hn::Eq(hn::LoadU(d, values + i), hn::Zero(d)));
  }
  return block.values - zeros;
}

f64 countNonZero(Input src) {
  size_t (*count)(Block) = nullptr;
  withAnyDepth(src.depth, [&]<class T>() { count = countIn<T>; });
  const auto parts = measureInParts({src}, [&](BlockReader& reader, size_t begin, size_t end) {
    size_t total = 0;
    reader.forEachBlock(begin, end, [&](size_t, Block block) { total += count(block); });
    return total;
  });
  return std::accumulate(parts.begin(), parts.end(), 0.0);
}

// `points` has an (x, y) for each byte of `src` that is not zero.
void findNonZero(Input src, Output points) {
  require(src.pixelBytes() == 1 && points.is<i32>(2) && points.cols == 1, "src must hold bytes");
  const Tag<u8> d;
  int found = 0;
  for (int y = 0; y < src.rows && !src.empty(); y++) {
    forEachVector(d, src.cols, [&](size_t x, auto lanes) CV_INLINE {
      forEachTrue(d, hn::Ne(lanes.load(d, src.row<u8>(y) + x), hn::Zero(d)), [&](int lane) {
        require(found < points.rows, "there are more points than room for them");
        const i32 point[] = {static_cast<i32>(x) + lane, y};
        std::memcpy(points.row<i32>(found++), point, sizeof(point));
      });
    });
  }
}

CV_KERNEL(countNonZero);
CV_KERNEL(findNonZero);

}  // namespace
}  // namespace cv
