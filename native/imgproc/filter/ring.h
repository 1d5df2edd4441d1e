// The general filter engine: a window that slides down a ring of prepared rows.
#pragma once

#include "imgproc/filter/window.h"

namespace cv {

// Calls `prepare(y, slot)` once for each row that the outputs [top, bottom) read, to fill a slot of
// `slotLength` values, and `emit(y, slots)` for each output, with the slots under the window.
template <class T>
void slideDown(int top, int bottom, Reach reach, u64 slotLength, const auto& prepare,
               const auto& emit) {
  const int height = reach.size();
  const Scratch<T> memory(slotLength * height);
  // Listing the slots twice makes every rotation of them a plain array.
  const Scratch<T*> slots(2 * height);
  for (int i = 0; i < 2 * height; i++) slots[i] = memory.data() + i % height * slotLength;
  int newest = 0;
  for (int y = top - height + 1; y < bottom; y++) {
    prepare(y + reach.after(), slots[newest]);
    if (y >= top) emit(y, &slots[newest + 1]);
    if (++newest == height) newest = 0;
  }
}

}  // namespace cv
