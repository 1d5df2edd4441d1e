#include "core/algebra/dense.h"
#include "runtime/transpose_lanes.h"

namespace cv::algebra {
namespace {

// A square of up to kLanes on a side, from a transposed window.
template <class T>
void copyTransposedTile(View<T> from, View<T> to) {
  constexpr size_t kSide = kLanes<T>;
  const Tag<T> d;
  if (to.rows == kSide && to.cols == kSide) {
    hn::Vec<decltype(d)> square[kSide];
    unrolled<kSide>([&](size_t x) CV_INLINE { square[x] = hn::LoadU(d, &from(0, x)); });
    transposeLanes(square);
    unrolled<kSide>([&](size_t y) CV_INLINE { hn::StoreU(square[y], d, to[y]); });
    return;
  }
  for (size_t y = 0; y < to.rows; y++) {
    for (size_t x = 0; x < to.cols; x++) to[y][x] = from(y, x);
  }
}

// NaN if a value is not finite.
template <class T>
T largestMagnitude(View<T> matrix) {
  const Tag<T> d;
  auto largest = hn::Zero(d), poison = hn::Zero(d);
  for (size_t y = 0; y < matrix.rows; y++) {
    forEachVector(d, matrix.cols, [&](size_t i, auto lanes) CV_INLINE {
      const auto value = lanes.load(d, matrix[y] + i);
      largest = hn::Max(largest, hn::Abs(value));
      poison = hn::Or(poison, hn::Sub(value, value));
    });
  }
  const bool finite = hn::AllFalse(d, hn::IsNaN(poison));
  return finite ? hn::ReduceMax(d, largest) : std::numeric_limits<T>::quiet_NaN();
}

}  // namespace

template <class T>
T dot(const T* a, const T* b, size_t count) {
  constexpr size_t kSums = 4;
  const Tag<T> d;
  hn::Vec<decltype(d)> sums[kSums] = {hn::Zero(d), hn::Zero(d), hn::Zero(d), hn::Zero(d)};
  for (; count >= kSums * kLanes<T>; count -= kSums * kLanes<T>) {
    unrolled<kSums>([&](size_t v) CV_INLINE {
      sums[v] = hn::MulAdd(hn::LoadU(d, a), hn::LoadU(d, b), sums[v]);
      a += kLanes<T>;
      b += kLanes<T>;
    });
  }
  auto sum = hn::Add(hn::Add(sums[0], sums[1]), hn::Add(sums[2], sums[3]));
  forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
    sum = hn::MulAdd(lanes.load(d, a + i), lanes.load(d, b + i), sum);
  });
  return hn::ReduceSum(d, sum);
}

template <class T>
void addScaled(T* y, T factor, const T* x, size_t count) {
  const Tag<T> d;
  const auto times = hn::Set(d, factor);
  forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
    lanes.store(hn::MulAdd(times, lanes.load(d, x + i), lanes.load(d, y + i)), y + i);
  });
}

template <class T>
void scale(T* values, T factor, size_t count) {
  const Tag<T> d;
  const auto times = hn::Set(d, factor);
  forEachVector(d, count, [&](size_t i, auto lanes) CV_INLINE {
    lanes.store(hn::Mul(times, lanes.load(d, values + i)), values + i);
  });
}

template <class T>
size_t findLarge(const T* values, size_t count, T share) {
  const Tag<T> d;
  const auto level = hn::Set(d, share * largestMagnitude<T>({const_cast<T*>(values), 1, count}));
  for (size_t i = 0; i < count; i += kLanes<T>) {
    const auto magnitudes = hn::Abs(hn::LoadN(d, values + i, count - i));
    if (const intptr_t lane = hn::FindFirstTrue(d, hn::Ge(magnitudes, level)); lane >= 0) {
      return i + lane;
    }
  }
  return 0;
}

template <class T>
void copy(View<T> from, View<T> to) {
  if (from.colStep == 1) {
    const Tag<T> d;
    for (size_t y = 0; y < to.rows; y++) {
      forEachVector(d, to.cols, [&](size_t i, auto lanes) CV_INLINE {
        lanes.store(lanes.load(d, from[y] + i), to[y] + i);
      });
    }
    return;
  }
  // A last tile overlaps the one before it, where there is one, in order to be whole.
  const size_t height = std::min(kLanes<T>, to.rows), width = std::min(kLanes<T>, to.cols);
  for (size_t left = 0; left < to.cols; left += width) {
    for (size_t top = 0; top < to.rows; top += height) {
      const size_t y = std::min(top, to.rows - height), x = std::min(left, to.cols - width);
      copyTransposedTile(from.part(y, x, height, width), to.part(y, x, height, width));
    }
  }
}

template <class T>
void mirrorUpper(View<T> matrix) {
  for (size_t top = 0; top < matrix.rows; top += kLanes<T>) {
    const size_t height = std::min(kLanes<T>, matrix.rows - top);
    copy(matrix.part(0, top, top, height).t(), matrix.part(top, 0, height, top));
    for (size_t y = top; y < top + height; y++) {
      for (size_t x = top; x < y; x++) matrix[y][x] = matrix[x][y];
    }
  }
}

template <class T>
T normalise(View<T> matrix) {
  const T largest = largestMagnitude(matrix);
  if (largest != largest) return largest;
  if (largest == 0) return 1;
  const T unit = std::ldexp(T{1}, std::ilogb(std::max(largest, std::numeric_limits<T>::min())));
  for (size_t y = 0; y < matrix.rows; y++) scale(matrix[y], 1 / unit, matrix.cols);
  return unit;
}

#define CV_INSTANTIATE(T)                           \
  template T dot(const T*, const T*, size_t);       \
  template void addScaled(T*, T, const T*, size_t); \
  template void scale(T*, T, size_t);               \
  template size_t findLarge(const T*, size_t, T);   \
  template void copy(View<T>, View<T>);             \
  template void mirrorUpper(View<T>);               \
  template T normalise(View<T>);
CV_INSTANTIATE(f32)
CV_INSTANTIATE(f64)

}  // namespace cv::algebra
