#include <hwy/cache_control.h>

#include "core/spectra/lines.h"
#include "runtime/transpose_lanes.h"

namespace cv::spectra {
namespace {

// The processor does not foresee steps as long as a row.
constexpr size_t kRowsAhead = 12;

template <class T>
HWY_INLINE void prefetchAhead(const Lines<T>& lines, size_t y, size_t rows, size_t values) {
  if (y + kRowsAhead >= rows) return;
  const T* const first = lines.data + (y + kRowsAhead) * lines.step;
  hwy::Prefetch(first);
  hwy::Prefetch(first + values / 2);
  hwy::Prefetch(first + values - 1);
}

// Calls `body(lanes)` for a batch of `count` lines.
template <class T>
HWY_INLINE void withLanes(size_t count, const auto& body) {
  if (count == kLanes<T>) body(Lanes<true>{count});
  else body(Lanes<false>{count});
}

// Where value i of a line lies.
template <class T>
size_t offsetOf(const Lines<T>& line, size_t i) {
  if (line.along == Along::kRows) return i;
  return line.along == Along::kRealColumns ? i * line.step : i / 2 * line.step + i % 2;
}

}  // namespace

template <class T>
void loadBatch(Tag<T> d, Lines<T> lines, size_t count, size_t slots, T* batch) {
  constexpr size_t kSide = kLanes<T>;
  using V = hn::Vec<decltype(d)>;
  if (lines.along == Along::kRows) {
    forEachVector(d, slots, [&](size_t i, auto lanes) CV_INLINE {
      V square[kSide];
      unrolled<kSide>([&](size_t y) CV_INLINE {
        square[y] = y < count ? lanes.load(d, lines.data + y * lines.step + i) : hn::Zero(d);
      });
      transposeLanes(square);
      unrolled<kSide>([&](size_t x)
                          CV_INLINE { hn::Store(square[x], d, batch + (i + x) * kSide); });
    });
    return;
  }
  withLanes<T>(count, [&](auto lanes) CV_INLINE {
    for (size_t y = 0; lines.along == Along::kRealColumns && y < slots; y++) {
      prefetchAhead(lines, y, slots, count);
      hn::Store(lanes.load(d, lines.data + y * lines.step), d, batch + y * kSide);
    }
    for (size_t y = 0; lines.along == Along::kComplexColumns && y < slots / 2; y++) {
      prefetchAhead(lines, y, slots / 2, 2 * count);
      V parts[2];
      lanes.loadPixels(lines.data + y * lines.step, parts);
      Complex<Tag<T>>{parts[0], parts[1]}.store(batch, y);
    }
  });
}

template <class T>
void storeBatch(Tag<T> d, const T* batch, const Scratch<u32>& order, T scale, Lines<T> lines,
                size_t count) {
  constexpr size_t kSide = kLanes<T>;
  using V = hn::Vec<decltype(d)>;
  const size_t slots = order.size();
  const u32* const places = order.data();
  const auto slot = [&](size_t i) CV_INLINE {
    return hn::Mul(hn::Load(d, batch + places[i] * kSide), hn::Set(d, scale));
  };
  if (lines.along == Along::kRows) {
    forEachVector(d, slots, [&](size_t i, auto lanes) CV_INLINE {
      V square[kSide];
      unrolled<kSide>([&](size_t x)
                          CV_INLINE { square[x] = slot(i + std::min(x, lanes.count - 1)); });
      transposeLanes(square);
      unrolled<kSide>([&](size_t y) CV_INLINE {
        if (y < count) lanes.store(square[y], lines.data + y * lines.step + i);
      });
    });
    return;
  }
  withLanes<T>(count, [&](auto lanes) CV_INLINE {
    for (size_t y = 0; lines.along == Along::kRealColumns && y < slots; y++) {
      prefetchAhead(lines, y, slots, count);
      lanes.store(slot(y), lines.data + y * lines.step);
    }
    for (size_t y = 0; lines.along == Along::kComplexColumns && y < slots / 2; y++) {
      prefetchAhead(lines, y, slots / 2, 2 * count);
      const V parts[] = {slot(2 * y), slot(2 * y + 1)};
      lanes.storePixels(parts, lines.data + y * lines.step);
    }
  });
}

template <class T>
void loadBatch(SingleTag<T>, Lines<T> line, size_t, size_t slots, T* batch) {
  if (line.along == Along::kRows) std::copy_n(line.data, slots, batch);
  else
    for (size_t i = 0; i < slots; i++) batch[i] = line.data[offsetOf(line, i)];
}

template <class T>
void storeBatch(SingleTag<T>, const T* batch, const Scratch<u32>& order, T scale, Lines<T> line,
                size_t) {
  const u32* const places = order.data();
  for (size_t i = 0, end = order.size(); i < end; i++)
    line.data[offsetOf(line, i)] = batch[places[i]] * scale;
}

#define CV_INSTANTIATE(T, D)                                   \
  template void loadBatch(D<T>, Lines<T>, size_t, size_t, T*); \
  template void storeBatch(D<T>, const T*, const Scratch<u32>&, T, Lines<T>, size_t);
CV_INSTANTIATE(f32, Tag)
CV_INSTANTIATE(f64, Tag)
CV_INSTANTIATE(f32, SingleTag)
CV_INSTANTIATE(f64, SingleTag)

}  // namespace cv::spectra
