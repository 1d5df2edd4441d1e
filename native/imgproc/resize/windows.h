// Gathering by shuffles. The values that one output vector needs lie close together in the source
// row, and in the same places for every row, so a few loads and planned shuffles collect them.
#pragma once

#include "runtime/scratch.h"
#include "runtime/simd.h"

namespace cv {

// For each output vector, `count` windows of the source row: where each starts, and for each lane
// its place in that window, or -1 if it takes nothing from it.
template <class Index>
struct Windows {
  static constexpr size_t kLanes = hn::MaxLanes(Tag<Index>());

  // `sources` has a position in the row for each lane of `vectors` vectors, or -1 for none.
  // A window holds `width` values, and starts no later than `lastStart`.
  Windows(const i32* sources, size_t vectors, i32 width, i32 lastStart) {
    for (size_t v = 0; v < vectors; v++) {
      size_t needed = 0;
      cover(sources + v * kLanes, width, lastStart, [&](i32) { needed++; });
      count = std::max(count, needed);
    }
    starts = Scratch<i32>(u64{vectors} * count, 0);
    places = Scratch<Index>(u64{vectors} * count * kLanes, -1);
    const hn::Rebind<Index, hn::CappedTag<i32, kLanes>> narrow;
    const hn::Rebind<i32, decltype(narrow)> wide;
    for (size_t v = 0; v < vectors; v++) {
      size_t window = v * count;
      cover(sources + v * kLanes, width, lastStart, [&](i32 start) {
        for (size_t i = 0; i < kLanes; i += hn::Lanes(wide)) {
          const auto place =
              hn::Sub(hn::LoadU(wide, sources + v * kLanes + i), hn::Set(wide, start));
          const auto within =
              hn::And(hn::Ge(place, hn::Zero(wide)), hn::Lt(place, hn::Set(wide, width)));
          hn::StoreU(convert(narrow, hn::IfThenElse(within, place, hn::Set(wide, -1))), narrow,
                     &places[window * kLanes + i]);
        }
        starts[window++] = start;
      });
    }
  }

  size_t count = 1;
  Scratch<i32> starts;
  Scratch<Index> places;

 private:
  // Calls `visit(start)` for each of the fewest windows that hold one vector's sources.
  static void cover(const i32* sources, i32 width, i32 lastStart, auto&& visit) {
    constexpr i32 kNone = std::numeric_limits<i32>::max();
    const hn::CappedTag<i32, kLanes> d;
    for (i32 covered = 0;;) {
      auto least = hn::Set(d, kNone);
      for (size_t i = 0; i < kLanes; i += hn::Lanes(d)) {
        const auto source = hn::LoadU(d, sources + i);
        least = hn::IfThenElse(hn::Lt(source, hn::Set(d, covered)), least, hn::Min(least, source));
      }
      const i32 next = hn::ReduceMin(d, least);
      if (next == kNone) return;
      const i32 start = std::min(next, lastStart);
      visit(start);
      covered = start + width;
    }
  }
};

}  // namespace cv
