// Some rows of the integral images, laid out so that neighbouring windows are neighbours in memory.
#pragma once

#include <span>

#include "runtime/matrix.h"
#include "runtime/scratch.h"
#include "runtime/simd.h"

namespace cv {

enum Table { kSums, kSquares, kTilted, kTableCount };

// Each row holds each table in turn. Where windows are two pixels apart, a table's even columns
// come before its odd ones.
struct BandLayout {
  static constexpr int kCoordinateBits = 15;

  int step;   // pixels from one window to the next: 1 or 2
  int pitch;  // from the even columns to the odd ones
  int tables;

  int stride() const { return tables * step * pitch; }
  // From one row of windows to the next.
  int windowStride() const { return step * stride(); }
  int offset(int x, int y, int table) const {
    return y * stride() + (table * step + x % step) * pitch + x / step;
  }

  // The offsets of corners that are packed as x, y and table, from the lowest bits up.
  Scratch<i32> offsets(const Input& corners, int width, int height) const {
    const Tag<u32> d;
    Scratch<i32> result(corners.total());
    const auto field = hn::Set(d, (1 << kCoordinateBits) - 1);
    auto outside = hn::MaskFalse(d);
    forEachVector(d, corners.total(), [&](size_t i, auto lanes) CV_INLINE {
      const auto corner = lanes.load(d, corners.row<u32>(0) + i);
      const auto x = hn::And(corner, field);
      const auto y = hn::And(hn::ShiftRight<kCoordinateBits>(corner), field);
      const auto table = hn::ShiftRight<2 * kCoordinateBits>(corner);
      outside = hn::Or(hn::Or(outside, hn::Ge(table, hn::Set(d, tables))),
                       hn::Or(hn::Gt(x, hn::Set(d, width)), hn::Gt(y, hn::Set(d, height))));
      const auto plane = hn::ShiftLeftSame(hn::MulAdd(y, hn::Set(d, tables), table), step - 1);
      const auto phase = hn::And(x, hn::Set(d, step - 1));
      const auto offset =
          hn::MulAdd(hn::Add(plane, phase), hn::Set(d, pitch), hn::ShiftRightSame(x, step - 1));
      hn::Store(hn::BitCast(Tag<i32>(), offset), Tag<i32>(), &result[i]);
    });
    require(hn::AllFalse(d, outside), "a feature lies outside the window");
    return result;
  }

  void fill(i32* band, std::span<const Input> sources, int top, int rows) const {
    const Tag<i32> d;
    for (int y = 0; y < rows; y++) {
      for (int table = 0; table < tables; table++) {
        const int cols = sources[table].cols;
        const i32* const from = sources[table].row<i32>(top + y);
        i32* const to = band + offset(0, y, table);
        if (step == 1) {
          std::copy_n(from, cols, to);
          continue;
        }
        forEachVector(d, cols / 2, [&](size_t i, auto lanes) CV_INLINE {
          hn::Vec<Tag<i32>> phases[2];
          lanes.loadPixels(from + 2 * i, phases);
          hn::Store(phases[0], d, to + i);
          hn::Store(phases[1], d, to + pitch + i);
        });
        if (cols % 2) to[cols / 2] = from[cols - 1];
      }
    }
  }
};

}  // namespace cv
