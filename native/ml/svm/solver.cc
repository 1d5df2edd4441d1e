#include "ml/svm/solver.h"

namespace cv::svm {
namespace {

constexpr Tag<f64> d;
constexpr size_t kLanes = hn::MaxLanes(d);
constexpr f64 kInfinity = std::numeric_limits<f64>::infinity();
// Stands in for the curvature along a pair where the kernel is not positive definite.
constexpr f64 kLeastCurvature = 1e-12;
using V = hn::Vec<Tag<f64>>;

HWY_INLINE V widened(const f32* from) { return Lanes<true>{kLanes}.load(d, from); }

// Subtracts `change(column)` from each gradient, and finds the new extremes.
HWY_INLINE void update(Side& side, auto change) {
  const V low = hn::Set(d, side.low), high = hn::Set(d, side.high);
  const V least = hn::Set(d, -kInfinity), most = hn::Set(d, kInfinity);
  const f64* const betas = side.beta.data();
  f64* const gradients = side.gradient.data();
  V rising = least, falling = most;
  for (size_t i = 0, count = side.count, column = side.column; i < count; i += kLanes) {
    const V gradient = hn::Sub(hn::Load(d, gradients + i), change(column + i));
    const V beta = hn::Load(d, betas + i);
    hn::Store(gradient, d, gradients + i);
    rising = hn::Max(rising, hn::IfThenElse(hn::Lt(beta, high), gradient, least));
    falling = hn::Min(falling, hn::IfThenElse(hn::Gt(beta, low), gradient, most));
  }
  side.rising = hn::ReduceMax(d, rising);
  side.falling = hn::ReduceMin(d, falling);
}

// The first variable for which `test` holds, or at least `count` if there is none.
HWY_INLINE size_t findFirst(size_t count, auto test) {
  for (size_t i = 0; i < count; i += kLanes) {
    const auto found = test(i);
    if (!hn::AllFalse(d, found)) return i + hn::FindKnownFirstTrue(d, found);
  }
  return count;
}

struct Variable {
  Side* side = nullptr;
  size_t index = 0;

  bool exists() const { return side && index < side->count; }
  size_t column() const { return side->column + index; }
  f64& beta() const { return side->beta[index]; }
  f64 gradient() const { return side->gradient[index]; }
};

Variable steepest(std::span<Side> sides) {
  Side& side = sides.back().rising > sides.front().rising ? sides.back() : sides.front();
  const V rising = hn::Set(d, side.rising), high = hn::Set(d, side.high);
  return {&side, findFirst(side.count, [&](size_t i) CV_INLINE {
            return hn::And(hn::Eq(hn::Load(d, &side.gradient[i]), rising),
                           hn::Lt(hn::Load(d, &side.beta[i]), high));
          })};
}

// The variable whose fall, as `up` rises, gains most. `row` is that of `up`.
Variable bestPartner(std::span<Side> sides, Variable up, const f32* row, const f32* diagonal,
                     f64* gains) {
  const V top = hn::Set(d, up.gradient()), own = hn::Set(d, diagonal[up.column()]);
  Variable partner;
  f64 bestGain = 0;
  for (Side& side : sides) {
    const V low = hn::Set(d, side.low);
    const f64 *const betas = side.beta.data(), *const gradients = side.gradient.data();
    V best = hn::Zero(d);
    for (size_t i = 0, count = side.count, column = side.column; i < count; i += kLanes) {
      const V slope = hn::Sub(top, hn::Load(d, gradients + i));
      const V curvature = hn::NegMulAdd(hn::Set(d, 2), widened(row + column + i),
                                        hn::Add(own, widened(diagonal + column + i)));
      const V signedGain =
          hn::Div(hn::Mul(slope, hn::Abs(slope)), hn::Max(curvature, hn::Set(d, kLeastCurvature)));
      const V gain = hn::IfThenElseZero(hn::Gt(hn::Load(d, betas + i), low), signedGain);
      hn::Store(gain, d, gains + i);
      best = hn::Max(best, gain);
    }
    const f64 gain = hn::ReduceMax(d, best);
    if (!(gain > bestGain)) continue;
    bestGain = gain;
    partner = {&side, findFirst(side.count, [&](size_t i) CV_INLINE {
                 return hn::Eq(hn::Load(d, gains + i), hn::Set(d, gain));
               })};
  }
  return partner;
}

// How far `sides` are from their optimum.
f64 violation(std::span<const Side> sides) {
  return std::max(sides.front().rising, sides.back().rising) -
         std::min(sides.front().falling, sides.back().falling);
}

}  // namespace

Side::Side(size_t firstColumn, size_t variables, f64 lowest, f64 highest)
    : column(firstColumn),
      count(variables),
      low(lowest),
      high(highest),
      beta(roundUp(count, kLanes), std::numeric_limits<f64>::quiet_NaN()),
      gradient(beta.size(), 0) {
  std::fill_n(beta.data(), count, 0);
}

void startFromBeta(Gram& gram, std::span<Side> sides) {
  for (const Side& source : sides) {
    for (size_t i = 0; i < source.count; i++) {
      if (source.beta[i] == 0) continue;
      const f32* const row = gram.row(source.column + i);
      const V beta = hn::Set(d, source.beta[i]);
      for (Side& side : sides) {
        update(side, [&](size_t at) CV_INLINE { return hn::Mul(beta, widened(row + at)); });
      }
    }
  }
}

void solve(Gram& gram, std::span<Side> sides, bool sumPerSide, Stop stop) {
  const Scratch<f64> gains(std::max(sides.front().count, sides.back().count));
  const f32* const diagonal = gram.diagonal();
  for (Side& side : sides) update(side, [](size_t) CV_INLINE { return hn::Zero(d); });

  for (int iteration = 0; iteration < stop.iterations; iteration++) {
    auto open = sides;
    if (sumPerSide) {
      open = violation(sides.last(1)) > violation(sides.first(1)) ? sides.last(1) : sides.first(1);
    }
    if (!(violation(open) > stop.violation)) return;
    const Variable up = steepest(open);
    if (!up.exists()) return;
    const f32* const upRow = gram.row(up.column());
    const Variable down = bestPartner(open, up, upRow, diagonal, gains.data());
    if (!down.exists()) return;
    const f32* const downRow = gram.row(down.column());

    const f64 curvature =
        f64{diagonal[up.column()]} + diagonal[down.column()] - 2.0 * upRow[down.column()];
    const f64 roomUp = up.side->high - up.beta(), roomDown = down.beta() - down.side->low;
    const f64 free = (up.gradient() - down.gradient()) / std::max(curvature, kLeastCurvature);
    const f64 step = std::min({free, roomUp, roomDown});
    up.beta() = step == roomUp ? up.side->high : up.beta() + step;
    down.beta() = step == roomDown ? down.side->low : down.beta() - step;
    for (Side& side : sides) {
      update(side, [&](size_t at) CV_INLINE {
        return hn::Mul(hn::Set(d, step), hn::Sub(widened(upRow + at), widened(downRow + at)));
      });
    }
  }
}

f64 level(std::span<const Side> sides) {
  f64 sum = 0, rising = -kInfinity, falling = kInfinity;
  size_t free = 0;
  for (const Side& side : sides) {
    rising = std::max(rising, side.rising);
    falling = std::min(falling, side.falling);
    for (size_t i = 0; i < side.count; i++) {
      if (!std::isfinite(side.gradient[i])) return std::numeric_limits<f64>::quiet_NaN();
      if (side.beta[i] <= side.low || side.beta[i] >= side.high) continue;
      sum += side.gradient[i];
      free++;
    }
  }
  if (free > 0) return sum / free;
  if (rising == -kInfinity) return falling;
  return falling == kInfinity ? rising : (rising + falling) / 2;
}

}  // namespace cv::svm
