// Flooding from markers: Meyer, "Color image segmentation", 1992. A pixel's height is its colour
// difference from the neighbour that reaches it.
#include <hwy/cache_control.h>

#include "runtime/kernel.h"
#include "runtime/mask_bits.h"
#include "runtime/parallel.h"
#include "runtime/simd.h"

namespace cv {
namespace {

constexpr i32 kRidge = -1;
constexpr i32 kQueued = -2;
constexpr u32 kLevels = 256;

// The largest difference in any channel, from a pixel to two of its neighbours.
struct Steps {
  u8 right;
  u8 down;
};

// Covers all but the last pixel of a row.
template <size_t kChannels>
void measureSteps(const u8* row, const u8* below, Steps* to, size_t cols) {
  const Tag<u8> d;
  using V = hn::VFromD<Tag<u8>>;
  forEachVector(d, cols - 1, [&](size_t x, auto lanes) CV_INLINE {
    V here[kChannels], right[kChannels], down[kChannels];
    lanes.loadPixels(row + x * kChannels, here);
    lanes.loadPixels(row + (x + 1) * kChannels, right);
    lanes.loadPixels(below + x * kChannels, down);
    V steps[2] = {hn::Zero(d), hn::Zero(d)};
    unrolled<std::min<size_t>(kChannels, 3)>([&](size_t c) CV_INLINE {
      steps[0] = hn::Max(steps[0], hn::AbsDiff(here[c], right[c]));
      steps[1] = hn::Max(steps[1], hn::AbsDiff(here[c], down[c]));
    });
    lanes.storePixels(steps, &to[x].right);
  });
}

// A first-in, first-out queue for each level. Each is a chain of blocks, whose last slot leads to
// the next block.
class LevelQueues {
 public:
  explicit LevelQueues(u64 capacity)
      : slots_((capacity / (kBlock - 1) + 2 * kLevels + 2) * kBlock) {
    for (Queue& queue : queues_) queue.head = queue.tail = takeBlock();
  }

  // Pushes only if `wanted`, without a branch on it.
  HWY_INLINE void push(u32 level, u32 pixel, bool wanted) {
    u32 tail = queues_[level].tail;
    slots_[tail] = pixel;
    tail += wanted;
    if (isLink(tail)) tail = slots_[tail] = takeBlock();
    queues_[level].tail = tail;
  }

  bool empty(u32 level) const { return queues_[level].head == queues_[level].tail; }

  HWY_INLINE u32 pop(u32 level) {
    u32 head = queues_[level].head;
    const u32 pixel = slots_[head++];
    if (isLink(head)) {
      spare_.push_back(head + 1 - kBlock);
      head = slots_[head];
    }
    queues_[level].head = head;
    return pixel;
  }

  // A pixel that will be popped soon, or else `fallback`.
  HWY_INLINE u32 upcoming(u32 level, u32 fallback) const {
    constexpr u32 kAhead = 4;
    const auto [head, tail] = queues_[level];
    const bool exists = (head % kBlock + kAhead < kBlock - 1) & (tail - head > kAhead);
    const u32 pixel = slots_[head + (exists ? kAhead : 0)];
    return exists ? pixel : fallback;
  }

 private:
  static constexpr u32 kBlock = 128;
  static bool isLink(u32 slot) { return slot % kBlock == kBlock - 1; }

  HWY_NOINLINE u32 takeBlock() {
    if (spare_.empty()) return std::exchange(used_, used_ + kBlock);
    const u32 block = spare_.back();
    spare_.pop_back();
    return block;
  }

  struct Queue {
    u32 head;
    u32 tail;
  };
  Scratch<u32> slots_;
  std::vector<u32> spare_;
  u32 used_ = 0;
  Queue queues_[kLevels];
};

// Makes the frame a ridge, and forgets the ridges of an earlier run.
void prepareMarkers(const Output& markers) {
  const Tag<i32> d;
  for (int y = 0; y < markers.rows; y++) {
    i32* const row = markers.row<i32>(y);
    const bool isFrame = y == 0 || y == markers.rows - 1;
    forEachVector(d, markers.cols, [&](size_t x, auto lanes) CV_INLINE {
      const auto label = hn::Max(lanes.load(d, row + x), hn::Zero(d));
      lanes.store(isFrame ? hn::Set(d, kRidge) : label, row + x);
    });
    row[0] = row[markers.cols - 1] = kRidge;
  }
}

class Basins {
 public:
  Basins(const Output& markers, const Steps* steps)
      : labels_(markers.row<i32>(0)),
        steps_(steps),
        rows_(markers.rows),
        cols_(markers.cols),
        queues_(markers.total()) {}

  // Queues each free pixel beside a marker, at the lowest step down from one.
  void queueShores() {
    const Tag<i32> d;
    for (u32 y = 1; y + 1 < rows_; y++) {
      forEachVector(d, cols_ - 2, [&](size_t x, auto lanes) CV_INLINE {
        const u32 first = y * cols_ + x + 1;
        const auto at = [&](u32 pixel) CV_INLINE { return lanes.load(d, labels_ + pixel); };
        const auto beside = hn::Max(hn::Max(at(first - 1), at(first + 1)),
                                    hn::Max(at(first - cols_), at(first + cols_)));
        const auto isShore = hn::And(hn::Eq(at(first), hn::Zero(d)), hn::Gt(beside, hn::Zero(d)));
        forEachTrue(d, isShore, [&](int lane) { queueShore(first + lane); });
      });
    }
  }

  void flood() {
    for (u32 level = 0; level < kLevels;) {
      if (queues_.empty(level)) {
        level++;
        continue;
      }
      const u32 pixel = queues_.pop(level);
      prefetch(queues_.upcoming(level, pixel));
      i32 around[4];
      i32 highest = 0;
      u32 lowest = UINT32_MAX;  // less 1, which ranks what is not a label last
      forEachNeighbour(pixel, [&](int i, u32 neighbour, u32) CV_INLINE {
        around[i] = labels_[neighbour];
        highest = std::max(highest, around[i]);
        lowest = std::min(lowest, static_cast<u32>(around[i]) - 1);
      });
      const bool isRidge = lowest + 1 != static_cast<u32>(highest);
      labels_[pixel] = isRidge ? kRidge : highest;
      if (isRidge) continue;
      forEachNeighbour(pixel, [&](int i, u32 neighbour, u32 step) CV_INLINE {
        const u32 isFree = around[i] == 0;
        queues_.push(step, neighbour, isFree);
        labels_[neighbour] = around[i] | (kQueued & -isFree);
        level = std::min(level, step | (isFree - 1));
      });
    }
  }

 private:
  HWY_INLINE void forEachNeighbour(u32 pixel, auto&& visit) const {
    visit(0, pixel - 1, steps_[pixel - 1].right);
    visit(1, pixel + 1, steps_[pixel].right);
    visit(2, pixel - cols_, steps_[pixel - cols_].down);
    visit(3, pixel + cols_, steps_[pixel].down);
  }

  HWY_INLINE void prefetch(u32 pixel) const {
    hwy::Prefetch(labels_ + pixel - cols_);
    hwy::Prefetch(labels_ + pixel);
    hwy::Prefetch(labels_ + pixel + cols_);
    hwy::Prefetch(steps_ + pixel - cols_);
    hwy::Prefetch(steps_ + pixel);
  }

  void queueShore(u32 pixel) {
    u32 level = kLevels - 1;
    forEachNeighbour(pixel, [&](int, u32 neighbour, u32 step) {
      if (labels_[neighbour] > 0) level = std::min(level, step);
    });
    queues_.push(level, pixel, true);
    labels_[pixel] = kQueued;
  }

  i32* const labels_;
  const Steps* const steps_;
  const u32 rows_;
  const u32 cols_;
  LevelQueues queues_;
};

void watershed(Input image, InOut markers) {
  require(image.depth == Depth::U8 && markers.is<i32>(1) && sameSize(image, markers),
          "the image must be CV_8U, with a CV_32S marker for each pixel");
  require(markers.packed() && !markers.empty() && markers.total() <= INT32_MAX,
          "the markers must be packed");
  decltype(&measureSteps<1>) measure = nullptr;
  withConstant<1, 3, 4>(image.channels, [&]<int N>() { measure = measureSteps<N>; });
  prepareMarkers(markers);
  if (image.rows < 3 || image.cols < 3) return;

  const Scratch<Steps> steps(image.total());
  parallelFor(image.rows - 1, 4 * image.rowBytes(), [&](size_t begin, size_t end) {
    for (size_t y = begin; y < end; y++) {
      measure(image.row<u8>(y), image.row<u8>(y + 1), &steps[y * image.cols], image.cols);
    }
  });
  Basins basins(markers, steps.data());
  basins.queueShores();
  basins.flood();
}

CV_KERNEL(watershed);

}  // namespace
}  // namespace cv
