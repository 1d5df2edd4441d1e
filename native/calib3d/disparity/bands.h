// Splitting an image among threads when each part has a price of its own, in time and in memory.
#pragma once

#include "runtime/parallel.h"

namespace cv {

// Calls `body(begin, end)` on bands that tile the rows: one for each thread, unless that would make
// them lower than `minHeight` or more than `maxBands`.
void forEachBand(int rows, int minHeight, f64 workPerRow, int maxBands, const auto& body) {
  const int most = std::min({threadCount(), rows / minHeight, maxBands});
  const f64 work = workPerRow * rows;
  const int bands = work < 2 * kWorkPerTask ? 1 : std::max(most, 1);
  const auto edge = [&](int i) { return static_cast<int>(static_cast<i64>(rows) * i / bands); };
  parallelTasks(bands, work, [&](int i) { body(edge(i), edge(i + 1)); });
}

}  // namespace cv
