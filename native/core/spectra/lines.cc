#include <hwy/cache_control.h>

#include <span>

#include "core/spectra/lines.h"
#include "runtime/parallel.h"
#include "runtime/transpose_lanes.h"

namespace cv::spectra {
namespace {

// Neighbouring columns are fetched several batches at a time, for the sake of longer runs in
// memory, as long as those fit in the second-level cache.
constexpr size_t kMostBatches = 4;
constexpr size_t kGroupBytes = 576 * 1024;

// The processor does not foresee steps as long as a row.
constexpr size_t kRowsAhead = 6;

// Batches that lie `pitch` values apart, for `count` lines in all.
template <class T>
struct Group {
  T* data;
  size_t pitch, count;

  T* batchOf(size_t line) const { return data + line / kLanes<T> * pitch; }
};

// Calls `body(y, line, lanes)` for each batch of the columns, in each of their rows.
template <class T>
HWY_INLINE void forEachInColumns(Lines<T> lines, size_t count, size_t rows, const auto& body) {
  const size_t bytes = count * sizeof(T) * (lines.along == Along::kComplexColumns ? 2 : 1);
  for (size_t y = 0; y < rows; y++) {
    if (y + kRowsAhead < rows) {
      const u8* const ahead =
          reinterpret_cast<const u8*>(lines.data + (y + kRowsAhead) * lines.step);
      for (size_t i = 0; i < bytes; i += kMaxVectorBytes) hwy::Prefetch(ahead + i);
      hwy::Prefetch(ahead + bytes - 1);
    }
    forEachVector(Tag<T>(), count,
                  [&](size_t line, auto lanes) CV_INLINE { body(y, line, lanes); });
  }
}

// Calls `body(i, lanes)` for vectors along rows. Where the rows are aligned alike, a short one
// comes first, so that the others do not straddle cache lines: those of many rows evict each other.
template <class T>
HWY_INLINE void forEachAlongRows(Lines<T> lines, size_t length, const auto& body) {
  const size_t offset = reinterpret_cast<uintptr_t>(lines.data) / sizeof(T) % kLanes<T>;
  const bool aligns = offset > 0 && lines.step % kLanes<T> == 0 && length >= 16 * kLanes<T>;
  for (size_t i = 0, count; i < length; i += count) {
    count = std::min(i == 0 && aligns ? kLanes<T> - offset : kLanes<T>, length - i);
    if (count == kLanes<T>) body(i, Lanes<true>{kLanes<T>});
    else body(i, Lanes<false>{count});
  }
}

template <class T>
void load(Tag<T> d, Lines<T> lines, size_t slots, Group<T> group) {
  constexpr size_t kSide = kLanes<T>;
  using V = hn::Vec<decltype(d)>;
  if (lines.along == Along::kRowPairs) {
    load(d, lines.ofPairs(0), slots / 2, group);
    group.data += slots / 2 * kSide;
    load(d, lines.ofPairs(1), slots / 2, group);
  } else if (lines.along == Along::kRealColumns) {
    forEachInColumns(lines, group.count, slots, [&](size_t y, size_t line, auto lanes) CV_INLINE {
      hn::Store(lanes.load(d, lines.data + y * lines.step + line), d,
                group.batchOf(line) + y * kSide);
    });
  } else if (lines.along == Along::kComplexColumns) {
    forEachInColumns(lines, group.count, slots / 2,
                     [&](size_t y, size_t line, auto lanes) CV_INLINE {
                       Neighbours<T>::load(lines.data + y * lines.step, line, lanes)
                           .store(group.batchOf(line), y);
                     });
  } else {
    forEachAlongRows(lines, slots, [&](size_t i, auto lanes) CV_INLINE {
      V square[kSide];
      unrolled<kSide>([&](size_t y) CV_INLINE {
        square[y] = y < group.count ? lanes.load(d, lines.data + y * lines.step + i) : hn::Zero(d);
      });
      transposeLanes(square);
      unrolled<kSide>([&](size_t x)
                          CV_INLINE { hn::Store(square[x], d, group.data + (i + x) * kSide); });
    });
  }
}

template <class T>
void store(Tag<T> d, Group<T> group, std::span<const u32> order, T scale, Lines<T> lines) {
  constexpr size_t kSide = kLanes<T>;
  using V = hn::Vec<decltype(d)>;
  const size_t slots = order.size();
  const u32* const places = order.data();
  const auto slot = [&](size_t line, size_t i) CV_INLINE {
    return hn::Mul(hn::Load(d, group.batchOf(line) + places[i] * kSide), hn::Set(d, scale));
  };
  if (lines.along == Along::kRowPairs) {
    store(d, group, order.first(slots / 2), scale, lines.ofPairs(0));
    store(d, group, order.last(slots / 2), scale, lines.ofPairs(1));
  } else if (lines.along == Along::kRealColumns) {
    forEachInColumns(lines, group.count, slots, [&](size_t y, size_t line, auto lanes) CV_INLINE {
      lanes.store(slot(line, y), lines.data + y * lines.step + line);
    });
  } else if (lines.along == Along::kComplexColumns) {
    forEachInColumns(lines, group.count, slots / 2,
                     [&](size_t y, size_t line, auto lanes) CV_INLINE {
                       Neighbours<T>::store({slot(line, 2 * y), slot(line, 2 * y + 1)},
                                            lines.data + y * lines.step, line, lanes);
                     });
  } else {
    const auto storeSquare = [&](size_t first, size_t i, auto lanes) CV_INLINE {
      V square[kSide];
      unrolled<kSide>([&](size_t x)
                          CV_INLINE { square[x] = slot(first, i + std::min(x, lanes.count - 1)); });
      transposeLanes(square);
      unrolled<kSide>([&](size_t y) CV_INLINE {
        if (first + y < group.count)
          lanes.store(square[y], lines.data + (first + y) * lines.step + i);
      });
    };
    for (size_t first = 0; first < group.count; first += kSide) {
      forEachAlongRows(lines, slots,
                       [&](size_t i, auto lanes) CV_INLINE { storeSquare(first, i, lanes); });
    }
  }
}

// Calls `body(i, value)` for each value of one line.
template <class T>
HWY_INLINE void forEachOfLine(Lines<T> line, size_t slots, const auto& body) {
  if (line.along == Along::kComplexColumns && line.step != 2) {
    for (size_t i = 0; i < slots; i++) body(i, line.data[i / 2 * line.step + i % 2]);
    return;
  }
  const size_t step = line.along == Along::kRealColumns ? line.step : 1;
  for (size_t i = 0; i < slots; i++) body(i, line.data[i * step]);
}

template <class T>
void load(SingleTag<T>, Lines<T> line, size_t slots, Group<T> group) {
  if (line.along == Along::kRows) std::copy_n(line.data, slots, group.data);
  else forEachOfLine(line, slots, [&](size_t i, T value) { group.data[i] = value; });
}

template <class T>
void store(SingleTag<T>, Group<T> group, std::span<const u32> order, T scale, Lines<T> line) {
  const u32* const places = order.data();
  forEachOfLine(line, order.size(),
                [&](size_t i, T& value) { value = group.data[places[i]] * scale; });
}

}  // namespace

template <class D, class T>
void runBatches(const Passage<T>& passage, const SlotUse& use,
                void (*transform)(const void*, T*, size_t), const void* context) {
  constexpr size_t kWidth = hn::MaxLanes(D());
  const size_t values = use.order.size();
  // Loading rows may write up to kWidth slots too many.
  const u64 pitch = (static_cast<u64>(use.slots) + kWidth) * kWidth;
  const Along along = passage.from.along;
  const bool groups =
      kWidth > 1 && (along == Along::kRealColumns || along == Along::kComplexColumns);
  const size_t most =
      groups ? std::clamp<u64>(kGroupBytes / (pitch * sizeof(T)), 1, kMostBatches) : 1;
  const f64 work = (kWidth == 1 ? 60.0 : 400.0) * values;
  parallelFor(divideUp(passage.count, kWidth), work, [&](size_t begin, size_t end) {
    const Scratch<T> batches(pitch * std::min(most, end - begin));
    const size_t last = std::min(end * kWidth, passage.count);
    for (size_t first = begin * kWidth; first < last; first += most * kWidth) {
      const Group<T> group{batches.data(), static_cast<size_t>(pitch),
                           std::min(most * kWidth, last - first)};
      load<T>(D(), passage.from.from(first), values,
              {group.data + use.input * kWidth, group.pitch, group.count});
      for (size_t line = 0; line < group.count; line += kWidth)
        transform(context, group.batchOf(line), first + line);
      if (passage.to.data)
        store<T>(D(), group, {use.order.data(), values}, passage.scale, passage.to.from(first));
    }
  });
}

#define CV_INSTANTIATE(T, D)                                        \
  template void runBatches<D<T>>(const Passage<T>&, const SlotUse&, \
                                 void (*)(const void*, T*, size_t), const void*);
CV_INSTANTIATE(f32, Tag)
CV_INSTANTIATE(f64, Tag)
CV_INSTANTIATE(f32, SingleTag)
CV_INSTANTIATE(f64, SingleTag)

}  // namespace cv::spectra
