// Motion templates (Bobick and Davis, 2001; Bradski and Davis, 2002).
#include <vector>

#include "runtime/kernel.h"
#include "runtime/mask_bits.h"
#include "runtime/parallel.h"
#include "runtime/vector_math.h"

namespace cv {
namespace {

// Whether each of the bytes under a vector of floats is set.
HWY_INLINE auto isSet(const u8* bytes, auto lanes) {
  const Tag<i32> d;
  return hn::RebindMask(Tag<f32>(), hn::Ne(lanes.load(d, bytes), hn::Zero(d)));
}

void stampMotion(Input silhouette, InOut history, f64 now, f64 oldest) {
  require(silhouette.is<u8>(1) && history.is<f32>(1) && sameSize(silhouette, history),
          "the silhouette must fit the history");
  const auto stamp = [&](Run run) {
    const Tag<f32> d;
    const u8* const moved = run.in<u8>(silhouette);
    f32* const times = run.in<f32>(history);
    const auto latest = hn::Set(d, static_cast<f32>(now));
    const auto limit = hn::Set(d, static_cast<f32>(oldest));
    forEachVector(d, run.pixels, [&](size_t i, auto lanes) CV_INLINE {
      const auto time = lanes.load(d, times + i);
      const auto kept = hn::IfThenZeroElse(hn::Lt(time, limit), time);
      lanes.store(hn::IfThenElse(isSet(moved + i, lanes), latest, kept), times + i);
    });
  };
  parallelRuns(9, stamp, silhouette, history);
}

// The direction of (dx, dy) where it is not flat, and `spread` lies from `least` to `most`.
void motionDirections(Input dx, Input dy, Input spread, f64 flat, f64 least, f64 most, Output mask,
                      Output angles) {
  require(dx.is<f32>(1) && sameSizeAndType(dx, dy) && sameSizeAndType(dx, spread) &&
              sameSizeAndType(dx, angles) && mask.is<u8>(1) && sameSize(dx, mask),
          "the matrices must match");
  const auto measure = [&](Run run) {
    const Tag<f32> d;
    const auto all = [&](f64 value) { return hn::Set(d, static_cast<f32>(value)); };
    forEachVector(d, run.pixels, [&](size_t i, auto lanes) CV_INLINE {
      const auto x = lanes.load(d, run.in<f32>(dx) + i), y = lanes.load(d, run.in<f32>(dy) + i);
      const auto range = lanes.load(d, run.in<f32>(spread) + i);
      const auto slopes = hn::Or(hn::Ge(hn::Abs(x), all(flat)), hn::Ge(hn::Abs(y), all(flat)));
      const auto valid =
          hn::And(slopes, hn::And(hn::Ge(range, all(least)), hn::Le(range, all(most))));
      lanes.store(hn::IfThenElseZero(valid, all(1)), run.in<u8>(mask) + i);
      lanes.store(hn::IfThenElseZero(valid, vectorAngle(x, y, 360)), run.in<f32>(angles) + i);
    });
  };
  parallelRuns(30, measure, dx, dy, spread, mask, angles);
}

// The mean turn from `base` of the directions within 45° of it. Their weights fall from 1 at `now`
// to 1/255 at the end of `duration`.
f64 meanTurn(Input angles, Input mask, Input history, f64 base, f64 now, f64 duration) {
  require(angles.is<f32>(1) && sameSizeAndType(angles, history) && mask.is<u8>(1) &&
              sameSize(angles, mask),
          "the matrices must match");
  const Scratch<f64> sums(2 * static_cast<u64>(angles.rows));
  parallelFor(angles.rows, 12.0 * angles.cols, [&](int begin, int end) {
    const Tag<f32> d;
    const auto all = [&](f64 value) { return hn::Set(d, static_cast<f32>(value)); };
    const auto decay = all(254 / (255 * duration));
    for (int y = begin; y < end; y++) {
      auto turns = hn::Zero(d), weights = turns;
      forEachVector(d, angles.cols, [&](size_t i, auto lanes) CV_INLINE {
        const auto time = lanes.load(d, history.row<f32>(y) + i);
        auto turn = hn::Sub(lanes.load(d, angles.row<f32>(y) + i), all(base));
        turn = hn::IfThenElse(hn::Gt(hn::Abs(turn), all(180)),
                              hn::Sub(turn, hn::CopySignToAbs(all(360), turn)), turn);
        const auto counts =
            hn::And(isSet(mask.row<u8>(y) + i, lanes),
                    hn::And(hn::Gt(time, all(now - duration)), hn::Lt(hn::Abs(turn), all(45))));
        const auto weight = hn::MulAdd(hn::Sub(time, all(now)), decay, all(1));
        turns = hn::IfThenElse(counts, hn::MulAdd(weight, turn, turns), turns);
        weights = hn::IfThenElse(counts, hn::Add(weight, weights), weights);
      });
      sums[2 * size_t(y)] = hn::ReduceSum(d, turns);
      sums[2 * size_t(y) + 1] = hn::ReduceSum(d, weights);
    }
  });
  f64 turns = 0, weights = 0;
  for (size_t i = 0; i < sums.size(); i += 2) {
    turns += sums[i];
    weights += sums[i + 1];
  }
  return weights > 0 ? turns / weights : 0;
}

// Labels everything that steps of at most `step` in time lead to from (x, y), a run of pixels at a
// time, and appends its bounding rectangle.
void flood(const Input& history, const Output& labels, int x, int y, f32 step, f32 label,
           std::vector<i32>& rectangles) {
  const auto joins = [&](int column, int row, f32 time) {
    const f32 other = history.row<f32>(row)[column];
    return other != 0 && std::abs(other - time) <= step && labels.row<f32>(row)[column] == 0;
  };
  struct Span {
    int row, left, right;
  };
  std::vector<Span> open;
  const auto grow = [&](int column, int row) {
    const f32* const times = history.row<f32>(row);
    int left = column, right = column;
    while (left > 0 && joins(left - 1, row, times[left])) left--;
    while (right + 1 < history.cols && joins(right + 1, row, times[right])) right++;
    std::fill(labels.row<f32>(row) + left, labels.row<f32>(row) + right + 1, label);
    open.push_back({row, left, right});
    return right;
  };
  int left = x, right = x, top = y, bottom = y;
  for (grow(x, y); !open.empty();) {
    const Span span = open.back();
    open.pop_back();
    left = std::min(left, span.left);
    right = std::max(right, span.right);
    top = std::min(top, span.row);
    bottom = std::max(bottom, span.row);
    for (const int row : {span.row - 1, span.row + 1}) {
      if (row < 0 || row == history.rows) continue;
      for (int column = span.left; column <= span.right; column++) {
        if (joins(column, row, history.row<f32>(span.row)[column])) column = grow(column, row);
      }
    }
  }
  rectangles.insert(rectangles.end(), {left, top, right - left + 1, bottom - top + 1});
}

// Numbers the segments that hold pixels of the time `now`, and gives x, y, width and height of
// each.
std::vector<i32> labelMotion(Input history, Output labels, f64 now, f64 step) {
  require(history.is<f32>(1) && sameSizeAndType(history, labels),
          "the labels must fit the history");
  for (int y = 0; y < labels.rows; y++) std::fill_n(labels.row<f32>(y), labels.cols, 0);
  std::vector<i32> rectangles;
  if (static_cast<f32>(now) == 0) return rectangles;  // a time of zero stands for no motion
  const Tag<f32> d;
  for (int y = 0; y < history.rows; y++) {
    forEachVector(d, history.cols, [&](size_t i, auto lanes) CV_INLINE {
      const auto time = lanes.load(d, history.row<f32>(y) + i);
      const auto isFree = hn::Eq(lanes.load(d, labels.row<f32>(y) + i), hn::Zero(d));
      forEachTrue(
          d, hn::And(hn::Eq(time, hn::Set(d, static_cast<f32>(now))), isFree), [&](int lane) {
            if (labels.row<f32>(y)[i + lane] != 0) return;
            flood(history, labels, i + lane, y, step, rectangles.size() / 4 + 1, rectangles);
          });
    });
  }
  return rectangles;
}

CV_KERNEL(stampMotion);
CV_KERNEL(motionDirections);
CV_KERNEL(meanTurn);
CV_KERNEL(labelMotion);

}  // namespace
}  // namespace cv
