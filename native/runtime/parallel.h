// Splitting a kernel's work over the thread pool.
#pragma once

#include "runtime/matrix.h"

namespace cv {

// The most threads that one kernel may use, the calling one included.
int threadCount();
void setThreadCount(int count);

// Calls `task(context, i)` once for each i in [0, count), on any thread and in any order.
void runTasks(int count, void (*task)(const void* context, int index), const void* context);

// Work is counted in bytes that a memory-bound loop moves in the same time: about 50 per
// nanosecond. Less than this (some 10 µs) does not repay waking another thread.
constexpr f64 kWorkPerTask = 512 * 1024;

// Calls `body(i)` for each i in [0, count); `work` is the total. The tasks are the same for any
// number of threads, so a reduction that keeps one result per task gives the same bytes.
template <class Body>
void parallelTasks(int count, f64 work, const Body& body) {
  const auto task = [](const void* context, int i) { (*static_cast<const Body*>(context))(i); };
  if (count > 1 && work >= 2 * kWorkPerTask) return runTasks(count, task, &body);
  for (int i = 0; i < count; i++) task(&body, i);
}

// Calls `body(begin, end)` on ranges that tile [0, count). The ranges depend on the number of
// threads, so the result must not depend on where they meet.
template <class Index, class Body>
void parallelFor(Index count, f64 workPerItem, const Body& body) {
  constexpr int kTasksPerThread = 4;  // so that a delayed thread holds up little
  if (count <= 0) return;
  const int threads = threadCount();
  const f64 work = workPerItem * count;
  const f64 most = threads == 1 ? 1 : std::min<f64>(threads * kTasksPerThread, count);
  int tasks = static_cast<int>(std::clamp(work / kWorkPerTask, 1.0, most));
  if (tasks > threads) tasks -= tasks % threads;
  const auto edge = [&](int i) { return static_cast<Index>(static_cast<u64>(count) * i / tasks); };
  parallelTasks(tasks, work, [&](int i) { body(edge(i), edge(i + 1)); });
}

// A run of pixels that lie next to each other in every matrix of a per-pixel kernel.
struct Run {
  size_t y;
  size_t x;
  size_t pixels;

  // The first value of this run in `matrix`, or null if that is absent.
  template <class T>
  auto* in(const auto& matrix) const {
    const auto offset = x * matrix.pixelBytes() / sizeof(T);
    return matrix.empty() ? nullptr : matrix.template row<T>(y) + offset;
  }
};

// Calls `body(run)` over all pixels of matrices of one size: row by row where one of them is a
// view, and in a few long runs otherwise.
void parallelRuns(f64 workPerPixel, const auto& body, const auto& first, const auto&... others) {
  require(((others.empty() || sameSize(first, others)) && ...), "the sizes differ");
  const size_t cols = first.cols;
  if (first.packed() && (others.packed() && ...)) {
    // Runs start at multiples of a block, which keeps threads off each other's cache lines.
    constexpr size_t kBlock = 256;
    const size_t total = first.total();
    parallelFor(divideUp(total, kBlock), workPerPixel * kBlock, [&](size_t begin, size_t end) {
      body(Run{0, begin * kBlock, std::min(end * kBlock, total) - begin * kBlock});
    });
  } else {
    parallelFor(static_cast<size_t>(first.rows), workPerPixel * cols,
                [&](size_t begin, size_t end) {
                  for (size_t y = begin; y < end; y++) body(Run{y, 0, cols});
                });
  }
}

}  // namespace cv
