#pragma once

#include <cstdint>

namespace cv {

// Forgets every allocation; the next ones come from `start` upwards.
void resetHeap(uintptr_t start);

}  // namespace cv
