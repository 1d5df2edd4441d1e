// The median of 3×3 or 5×5 values, by comparisons alone.
//
// Each column of the window is sorted once, for all the windows that hold it. Sorting the rows as
// well leaves the median on one of the middle diagonals (Kolte, Smith and Su, "A fast median filter
// using AltiVec", 1999). The compiler drops the comparisons whose results are not used.
#include "imgproc/filter/window.h"
#include "runtime/kernel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

template <class V>
HWY_INLINE void order(V& low, V& high) {
  const V least = hn::Min(low, high);
  high = hn::Max(low, high);
  low = least;
}

template <class V>
HWY_INLINE void sort(V (&v)[3]) {
  order(v[0], v[1]);
  order(v[1], v[2]);
  order(v[0], v[1]);
}

template <class V>
HWY_INLINE void sort(V (&v)[5]) {
  order(v[0], v[1]);
  order(v[3], v[4]);
  order(v[2], v[4]);
  order(v[2], v[3]);
  order(v[0], v[3]);
  order(v[0], v[2]);
  order(v[1], v[4]);
  order(v[1], v[3]);
  order(v[1], v[2]);
}

template <class V>
HWY_INLINE V middle(V a, V b, V c) {
  return hn::Max(hn::Min(a, b), hn::Min(hn::Max(a, b), c));
}

template <class V>
HWY_INLINE V middle(V a, V b, V c, V d, V e) {
  order(a, b);
  order(c, d);
  return middle(hn::Max(a, c), hn::Min(b, d), e);
}

// Of a square whose columns are sorted.
template <class V>
HWY_INLINE V medianOf(V (&m)[3][3]) {
  return middle(hn::Max(hn::Max(m[0][0], m[0][1]), m[0][2]), middle(m[1][0], m[1][1], m[1][2]),
                hn::Min(hn::Min(m[2][0], m[2][1]), m[2][2]));
}

template <class V>
HWY_INLINE V medianOf(V (&m)[5][5]) {
  unrolled<5>([&](size_t row) CV_INLINE { sort(m[row]); });
  return middle(hn::Max(hn::Max(m[0][3], m[1][2]), hn::Max(m[2][1], m[3][0])),
                middle(m[0][4], m[1][3], m[2][2], m[3][1], m[4][0]),
                hn::Min(hn::Min(m[1][4], m[2][3]), hn::Min(m[3][2], m[4][1])));
}

template <class T, int kSize>
void filterTile(const Input& src, const Output& dst, Tile tile) {
  const Tag<T> d;
  using V = hn::VFromD<decltype(d)>;
  const size_t channels = src.channels;
  const SourceRows source(src, Border::Replicate);
  // One line for each rank within a column.
  const PaddedLines<T> ranks(kSize, src.cols, src.channels, Reach::centred(kSize),
                             Border::Replicate, tile.left, tile.right);
  const size_t stride = ranks.stride;
  T* const inside = ranks.inside();
  const T* const first = inside - ranks.lineOffset;

  for (int y = tile.top; y < tile.bottom; y++) {
    const T* rows[kSize];
    for (int i = 0; i < kSize; i++) rows[i] = source.at<T>(y + i - kSize / 2) + ranks.rowOffset;
    forEachVector(d, ranks.insideLength, [&](size_t i, auto lanes) CV_INLINE {
      V column[kSize];
      unrolled<kSize>([&](size_t k) CV_INLINE { column[k] = lanes.load(d, rows[k] + i); });
      sort(column);
      unrolled<kSize>([&](size_t k)
                          CV_INLINE { hn::Store(column[k], d, inside + k * stride + i); });
    });
    for (int k = 0; k < kSize; k++) ranks.pad(k);

    T* const to = dst.row<T>(y) + tile.left * channels;
    const size_t count = tile.width() * channels;
    for (size_t i = 0; i < count; i += hn::Lanes(d)) {
      V square[kSize][kSize];
      unrolled<kSize * kSize>([&](size_t k) CV_INLINE {
        const size_t rank = k / kSize, x = k % kSize;
        square[rank][x] = hn::LoadU(d, first + rank * stride + x * channels + i);
      });
      const V median = medianOf(square);
      if (i + hn::Lanes(d) <= count) hn::StoreU(median, d, to + i);
      else hn::StoreN(median, d, to + i, count - i);
    }
  }
}

void medianByNetwork(Input src, Output dst, int size) {
  require(sameSizeAndType(src, dst), "src and dst must match");
  void (*filter)(const Input&, const Output&, Tile) = nullptr;
  withDepth<u8, u16, i16, f32, f64>(src.depth, [&]<class T>() {
    withConstant<3, 5>(size, [&]<int kSize>() { filter = filterTile<T, kSize>; });
  });
  const Window window{Reach::centred(size), Reach::centred(size), Border::Replicate};
  requireFilterable(src, window);
  const size_t bytes = sizeOf(src.depth);
  forEachTile(dst, window, 2 * bytes, 0.5 * bytes * size * size,
              [&](Tile tile) { filter(src, dst, tile); });
}

CV_KERNEL(medianByNetwork);

}  // namespace
}  // namespace cv
