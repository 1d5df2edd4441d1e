// StereoBM's pre-filters, which remove differences of brightness between the two cameras. Both
// write values from 0 to 2 × cap.
#include "calib3d/block-matching/matches.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

void requireFilterable(const Input& src, const Output& dst, int cap) {
  require(src.is<u8>(1) && sameSizeAndType(src, dst) && !src.empty(), "src and dst must be grey");
  require(cap >= 1 && cap <= 63, "cap is out of range");
}

void stereoSobelPrefilter(Input src, Output dst, int cap) {
  requireFilterable(src, dst, cap);
  // OpenCV filters rows in pairs, and leaves an odd last one flat.
  const int paired = src.rows & ~1;
  if (paired < src.rows) std::memset(dst.row<u8>(paired), cap, dst.cols);
  parallelFor(paired, 4.0 * src.cols, [&](int begin, int end) {
    for (int y = begin; y < end; y++) {
      cappedSobel(src, y > 0 ? y - 1 : 1, y, y + 1 < src.rows ? y + 1 : y - 1, cap, dst.row<u8>(y));
    }
  });
}

// A lightly smoothed pixel less the mean of its window. `sums` holds the sum of each window.
void stereoMeanPrefilter(Input src, Input sums, Output dst, int size, int cap) {
  requireFilterable(src, dst, cap);
  require(sums.is<i32>(1) && sameSize(src, sums), "sums must match src");
  require(size >= 5 && size <= 255, "size is out of range");
  // The weights, in OpenCV's ten bits, of the window and of the five-point cross that sums to 8.
  const int eighth = size * size / 8;
  const int windowWeight = std::max((1024 + eighth) / (2 * eighth), 1);
  const int crossWeight = eighth * windowWeight;
  const Tag<i32> d;
  parallelFor(src.rows, 12.0 * src.cols, [&](int begin, int end) {
    const Scratch<u8> row(src.cols + 2);
    for (int y = begin; y < end; y++) {
      std::memcpy(&row[1], src.row<u8>(y), src.cols);
      row[0] = row[1];
      row[src.cols + 1] = row[src.cols];
      const u8* const above = src.row<u8>(std::max(y - 1, 0));
      const u8* const below = src.row<u8>(std::min(y + 1, src.rows - 1));
      forEachVector(d, src.cols, [&](size_t x, auto lanes) CV_INLINE {
        const auto at = [&](const auto* values) CV_INLINE { return lanes.load(d, values + x); };
        const auto arms = hn::Add(hn::Add(at(above), at(below)), hn::Add(at(&row[0]), at(&row[2])));
        const auto cross = hn::Add(arms, hn::ShiftLeft<2>(at(&row[1])));
        const auto response =
            hn::ShiftRight<10>(hn::Sub(hn::Mul(cross, hn::Set(d, crossWeight)),
                                       hn::Mul(at(sums.row<i32>(y)), hn::Set(d, windowWeight))));
        lanes.store(hn::Min(hn::Add(response, hn::Set(d, cap)), hn::Set(d, 2 * cap)),
                    dst.row<u8>(y) + x);
      });
    }
  });
}

CV_KERNEL(stereoSobelPrefilter);
CV_KERNEL(stereoMeanPrefilter);

}  // namespace
}  // namespace cv
