// The chamfer distance transform, with each source's label carried along its paths.
#include "imgproc/distance/chamfer.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

struct Row {
  i32* distances;
  i32* labels;
};

// Takes each pixel of `from`, a move away, that is nearer than what `to` has.
void offerMove(Row from, Row to, size_t count, i32 cost) {
  const Tag<i32> d;
  forEachVector(d, count, [&](size_t x, auto lanes) CV_INLINE {
    const auto offered = hn::Add(lanes.load(d, from.distances + x), hn::Set(d, cost));
    const auto held = lanes.load(d, to.distances + x);
    const auto label = hn::IfThenElse(hn::Lt(offered, held), lanes.load(d, from.labels + x),
                                      lanes.load(d, to.labels + x));
    lanes.store(hn::Min(offered, held), to.distances + x);
    lanes.store(label, to.labels + x);
  });
}

// `sign` is 1 for the sweep down and to the right, and -1 for the one back.
void sweep(const Chamfer& chamfer, const Output& dst, const Output& labels, int sign) {
  const auto rowAt = [&](int x, int y) { return Row{dst.row<i32>(y) + x, labels.row<i32>(y) + x}; };
  // Where each move comes from. Among equals, the first wins.
  const struct {
    int dx, dy;
    i32 cost;
  } moves[] = {{-1, -2, chamfer.knight},   {1, -2, chamfer.knight},   {-2, -1, chamfer.knight},
               {-1, -1, chamfer.diagonal}, {0, -1, chamfer.straight}, {1, -1, chamfer.diagonal},
               {2, -1, chamfer.knight}};
  for (int i = 0; i < dst.rows; i++) {
    const int y = sign > 0 ? i : dst.rows - 1 - i;
    for (const auto& move : moves) {
      const int count = dst.cols - std::abs(move.dx);
      if (i + move.dy < 0 || count <= 0) continue;
      const int first = std::max(0, -sign * move.dx);
      offerMove(rowAt(first + sign * move.dx, y + sign * move.dy), rowAt(first, y), count,
                move.cost);
    }
    const Row row = rowAt(sign > 0 ? 0 : dst.cols - 1, y);
    i32 distance = 0;
    i32 label = 0;
    for (int x = 0; x != sign * dst.cols; x += sign) {
      distance += chamfer.straight;
      const i32 keeps = -(distance < row.distances[x]);
      label = row.labels[x] = (label & keeps) | (row.labels[x] & ~keeps);
      distance = row.distances[x] = std::min(distance, row.distances[x]);
    }
  }
}

// Numbers the zero pixels of `src` in reading order. If there are `groups`, `labels` says which
// each belongs to, and a group shares one number.
void labelledDistance(Input src, Output dst, InOut labels, Numbers costs, int groups) {
  require(src.is<u8>(1) && dst.is<f32>(1) && labels.is<i32>(1) && sameSize(src, dst) &&
              sameSize(src, labels) && !src.empty() && src.total() <= INT32_MAX,
          "needs CV_8UC1, CV_32FC1 and CV_32SC1");
  const Chamfer chamfer(src, costs);
  const Tag<i32> d;
  i32 sources = 0;
  const Scratch<i32> numbers(std::max(groups, 0), 0);
  for (int y = 0; y < src.rows; y++) {
    const u8* const from = src.row<u8>(y);
    forEachVector(d, src.cols, [&](size_t x, auto lanes) CV_INLINE {
      const auto isSource = hn::Eq(lanes.load(d, from + x), hn::Zero(d));
      lanes.store(hn::IfThenElseZero(isSource, hn::Set(d, Chamfer::kAtSource)),
                  dst.row<i32>(y) + x);
    });
    i32* const row = labels.row<i32>(y);
    for (int x = 0; x < src.cols; x++) {
      const i32 isSource = from[x] == 0;
      if (groups <= 0) {
        sources += isSource;
        row[x] = sources & -isSource;
        continue;
      }
      i32& number = numbers[std::clamp(row[x], 0, groups - 1)];
      if (isSource & (number == 0)) number = ++sources;
      row[x] = number;
    }
  }
  for (int sign : {1, -1}) sweep(chamfer, dst, labels, sign);
  for (int y = 0; y < src.rows; y++) {
    forEachVector(d, src.cols, [&](size_t x, auto lanes) CV_INLINE {
      lanes.store(chamfer.toPixels(lanes.load(d, dst.row<i32>(y) + x)), dst.row<f32>(y) + x);
    });
  }
}

CV_KERNEL(labelledDistance);

}  // namespace
}  // namespace cv
