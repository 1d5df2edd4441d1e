// The one thread pool of the process, shared by every worker thread that loads the addon.
#include <hwy/cache_control.h>

#include <atomic>
#include <chrono>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

#include "runtime/parallel.h"

namespace cv {
namespace {

// Kernels tend to come in bursts, and a sleeping thread takes longer to wake than many of them run.
constexpr std::chrono::microseconds kSpinTime{200};

// Returns once `value` differs from `old`.
void awaitChange(const std::atomic<u32>& value, u32 old) {
  const auto deadline = std::chrono::steady_clock::now() + kSpinTime;
  do {
    for (int i = 0; i < 32; i++) {
      if (value.load(std::memory_order_acquire) != old) return;
      hwy::Pause();
    }
  } while (std::chrono::steady_clock::now() < deadline);
  value.wait(old);
}

class ThreadPool {
 public:
  using Task = void (*)(const void*, int);

  std::atomic<int> limit = 1;

  // False if the pool is busy with another caller, or with the task that this call comes from.
  bool tryRun(int count, Task task, const void* context) {
    if (busy_.exchange(true, std::memory_order_acquire)) return false;
    hire(std::min(limit.load(), count) - 1);
    task_ = task;
    context_ = context;
    count_ = count;
    unfinished_.store(count);
    unclaimed_.store(count);
    generation_.fetch_add(1);
    generation_.notify_all();

    work();
    for (u32 left; (left = unfinished_.load()) != 0;) awaitChange(unfinished_, left);

    const std::exception_ptr error = std::exchange(error_, nullptr);
    busy_.store(false, std::memory_order_release);
    if (error) std::rethrow_exception(error);
    return true;
  }

 private:
  void hire(int helpers) {
    try {
      for (; helpers_ < helpers; helpers_++) {
        std::thread([this, rank = helpers_ + 1] { serve(rank); }).detach();
      }
    } catch (const std::system_error&) {
      // The system has no more threads to give. Those that exist take all the tasks.
    }
  }

  [[noreturn]] void serve(int rank) {
    for (;;) {
      const u32 seen = generation_.load();
      if (rank < limit.load()) {
        work();
        awaitChange(generation_, seen);
      } else {
        generation_.wait(seen);
      }
    }
  }

  // A job cannot end while one of its tasks is claimed, so a claim makes its fields safe to read.
  void work() {
    for (int left = unclaimed_.load(); left > 0;) {
      if (!unclaimed_.compare_exchange_weak(left, left - 1)) continue;
      try {
        task_(context_, count_ - left);
      } catch (...) {
        const std::lock_guard lock(errorMutex_);
        error_ = std::current_exception();
      }
      if (unfinished_.fetch_sub(1) == 1) unfinished_.notify_all();
      left = unclaimed_.load();
    }
  }

  std::atomic<bool> busy_ = false;
  int helpers_ = 0;
  Task task_ = nullptr;
  const void* context_ = nullptr;
  int count_ = 0;
  std::mutex errorMutex_;
  std::exception_ptr error_;
  alignas(64) std::atomic<u32> generation_ = 0;
  alignas(64) std::atomic<int> unclaimed_ = 0;
  alignas(64) std::atomic<u32> unfinished_ = 0;
};

// Never destroyed: its threads are still asleep in it when the process exits.
ThreadPool& pool() {
  static ThreadPool* const instance = new ThreadPool;
  return *instance;
}

}  // namespace

int threadCount() { return pool().limit.load(std::memory_order_relaxed); }

void setThreadCount(int count) { pool().limit = std::max(count, 1); }

void runTasks(int count, ThreadPool::Task task, const void* context) {
  if (threadCount() > 1 && pool().tryRun(count, task, context)) return;
  for (int i = 0; i < count; i++) task(context, i);
}

}  // namespace cv
