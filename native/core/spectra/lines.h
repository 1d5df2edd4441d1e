// Moving the rows or columns of a matrix through batches.
#pragma once

#include "core/spectra/complex.h"

namespace cv::spectra {

// With kRowPairs, a line is one row followed by the next.
enum class Along { kRows, kRowPairs, kRealColumns, kComplexColumns };

template <class T>
struct Lines {
  T* data;
  size_t step;  // values from one row of the matrix to the next
  Along along;

  Lines from(size_t line) const {
    const size_t apart[] = {step, 2 * step, 1, 2};
    return {data + line * apart[static_cast<int>(along)], step, along};
  }

  // The first or the second rows of pairs.
  Lines ofPairs(size_t which) const { return {data + which * step, 2 * step, Along::kRows}; }
};

// `count` lines on their way from one matrix to another or, if `to` has no data, to none.
template <class T>
struct Passage {
  Lines<T> from, to;
  size_t count;
  T scale;
};

// How a transform uses a batch of `slots` slots. It takes order.size() values from slot `input` on,
// and leaves as many, value i in slot order[i].
struct SlotUse {
  size_t slots;
  size_t input;
  const Scratch<u32>& order;
};

template <class D, class T>
void runBatches(const Passage<T>& passage, const SlotUse& use,
                void (*transform)(const void*, T*, size_t), const void* context);

// Calls `transform(batch, firstLine)` on batches of as many lines as D has lanes, on any thread.
template <class D, class T, class Transform>
void forEachBatch(const Passage<T>& passage, const SlotUse& use, const Transform& transform) {
  const auto call = [](const void* context, T* batch, size_t first) {
    (*static_cast<const Transform*>(context))(batch, first);
  };
  runBatches<D, T>(passage, use, call, &transform);
}

}  // namespace cv::spectra
