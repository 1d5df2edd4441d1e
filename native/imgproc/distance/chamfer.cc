// The chamfer distance transform: one sweep down and to the right, and one back.
//
// The moves of a cheapest path can be made in any order, so the sweeps can be too. The two halves
// of the image are swept at once, first towards the middle and then away from it.
#include "imgproc/distance/chamfer.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

using D = Tag<i32>;
using V = hn::VFromD<D>;
constexpr size_t kLanes = hn::MaxLanes(D{});

// The last two rows of a sweep and room for the next, each between margins of infinity.
class RecentRows {
 public:
  explicit RecentRows(size_t cols)
      : values_(3 * (roundUp<u64>(cols, kLanes) + kLanes) + kLanes, 0) {
    const size_t stride = (values_.size() - kLanes) / 3;
    next = values_.data() + kLanes;
    last = next + stride;
    beforeLast = last + stride;
  }

  void advance() { next = std::exchange(beforeLast, std::exchange(last, next)); }

  i32* next;
  i32* last;
  i32* beforeLast;

 private:
  Scratch<i32> values_;
};

// Computes a row from its own distances so far, the rows before it, and moves along it.
// `read` and `write` take a position and its lanes.
template <bool kRightwards>
HWY_INLINE void sweepRow(const Chamfer chamfer, RecentRows& rows, size_t cols, auto read,
                         auto write) {
  const D d;
  const V lane = hn::Iota(d, 1);
  const V fromCarry =
      hn::Mul(kRightwards ? lane : hn::Reverse(d, lane), hn::Set(d, chamfer.straight));
  const i32* const last = rows.last;
  const i32* const beforeLast = rows.beforeLast;
  i32* const next = rows.next;
  V carry = hn::Zero(d);
  const auto step = [&](size_t x, auto lanes) CV_INLINE {
    V best = read(x, lanes);
    const auto offer = [&](V from, i32 cost)
                           CV_INLINE { best = hn::Min(best, hn::Add(from, hn::Set(d, cost))); };
    const auto eitherSide = [&](const i32* row, int dx) CV_INLINE {
      return hn::Min(hn::LoadU(d, row + x - dx), hn::LoadU(d, row + x + dx));
    };
    offer(hn::Load(d, last + x), chamfer.straight);
    offer(eitherSide(last, 1), chamfer.diagonal);
    if (chamfer.hasKnight) {
      offer(hn::Min(eitherSide(last, 2), eitherSide(beforeLast, 1)), chamfer.knight);
    }
    unrolled<std::bit_width(kLanes) - 1>([&](auto doublings) CV_INLINE {
      constexpr size_t kShift = 1 << doublings;
      offer(kRightwards ? hn::SlideUpLanes(d, best, kShift) : hn::SlideDownLanes(d, best, kShift),
            kShift * chamfer.straight);
    });
    best = hn::Min(best, hn::Add(carry, fromCarry));
    carry = hn::BroadcastLane<(kRightwards ? kLanes - 1 : 0)>(best);
    hn::Store(best, d, next + x);
    write(best, x, lanes);
  };
  if constexpr (kRightwards) {
    forEachVector(d, cols, step);
  } else {
    size_t x = cols - cols % kLanes;
    if (x < cols) step(x, Lanes<false>{cols - x});
    while (x > 0) step(x -= kLanes, Lanes<true>{kLanes});
  }
  rows.advance();
}

// Leaves fixed-point distances in `to`.
template <bool kRightwards>
void startRow(const Chamfer& chamfer, RecentRows& rows, const u8* from, i32* to, size_t cols) {
  const D d;
  const auto read = [=](size_t x, auto lanes) CV_INLINE {
    const auto isZero = hn::Eq(lanes.load(d, from + x), hn::Zero(d));
    const auto isSource = hn::And(isZero, hn::FirstN(d, lanes.count));
    return hn::IfThenElseZero(isSource, hn::Set(d, Chamfer::kAtSource));
  };
  sweepRow<kRightwards>(chamfer, rows, cols, read,
                        [=](V best, size_t x, auto lanes) CV_INLINE { lanes.store(best, to + x); });
}

// Replaces them with the final ones, as floats.
template <bool kRightwards>
void finishRow(const Chamfer& chamfer, RecentRows& rows, i32* row, size_t cols) {
  const auto read = [=](size_t x, auto lanes) CV_INLINE { return lanes.load(D{}, row + x); };
  sweepRow<kRightwards>(chamfer, rows, cols, read, [=](V best, size_t x, auto lanes) CV_INLINE {
    lanes.store(chamfer.toPixels(best), reinterpret_cast<f32*>(row) + x);
  });
}

// A path that crosses the middle makes its sideways moves there.
void spreadBothWays(i32* row, int cols, i32 cost) {
  for (int x = 1; x < cols; x++) row[x] = std::min(row[x], row[x - 1] + cost);
  for (int x = cols - 2; x >= 0; x--) row[x] = std::min(row[x], row[x + 1] + cost);
}

void chamferDistance(Input src, Output dst, Numbers costs) {
  require(src.is<u8>(1) && dst.is<f32>(1) && sameSize(src, dst), "needs CV_8UC1 and CV_32FC1");
  const Chamfer chamfer(src, costs);
  const int middle = src.rows / 2;
  const int cols = src.cols;
  const f64 work = 12.0 * src.total();
  RecentRows down(cols), up(cols);
  parallelTasks(2, work, [&](int half) {
    for (int y = 0; half == 0 && y < middle; y++) {
      startRow<true>(chamfer, down, src.row<u8>(y), dst.row<i32>(y), cols);
    }
    for (int y = src.rows - 1; half == 1 && y >= middle; y--) {
      startRow<false>(chamfer, up, src.row<u8>(y), dst.row<i32>(y), cols);
    }
    spreadBothWays((half == 0 ? down : up).last, cols, chamfer.straight);
  });
  parallelTasks(2, work, [&](int half) {
    for (int y = middle - 1; half == 0 && y >= 0; y--) {
      finishRow<false>(chamfer, up, dst.row<i32>(y), cols);
    }
    for (int y = middle; half == 1 && y < src.rows; y++) {
      finishRow<true>(chamfer, down, dst.row<i32>(y), cols);
    }
  });
}

CV_KERNEL(chamferDistance);

}  // namespace
}  // namespace cv
