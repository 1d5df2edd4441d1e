// Sums and extremes as tree reductions, in doubles. The order is fixed, and so is the result.
#define WORK f64
#include "core/values.cuh"

// As in packages/gpu/src/operations/core/totals.ts.
enum { kValue, kMagnitude, kSquare, kNonZero, kBits, kBitPairs, kIndexIfOutside };
enum { kSum, kLeast, kGreatest };

// The extremes ignore a `value` that is NaN.
FUNCTION f64 folded(int fold, f64 total, f64 value) {
  if (fold == kSum) return total + value;
  return (fold == kLeast ? value < total : value > total) ? value : total;
}

// What `a`, or its difference from `b`, adds to a total.
FUNCTION f64 termOf(int term, int depth, f64 a, f64 b) {
  if (term == kBits || term == kBitPairs) {
    const u32 bits = (u32)a ^ (u32)b;
    return POPCOUNT(term == kBits ? bits : (bits | bits >> 1) & 0x55u);
  }
  const f64 value = depth == kF32 ? (f32)(a - b) : a - b;
  if (term == kNonZero) return value != 0;
  return term == kMagnitude ? fabs(value) : term == kSquare ? value * value : value;
}

// Takes the values of `a`, row after row, as segments of `items` items of `lanes` values each, and
// totals each lane of each segment. A group takes up to `width` lanes of one of a segment's
// `slices`, and dst gets a row for each segment, with the lanes of one slice after those of
// another.
KERNEL foldLanes(INPUT(a), INPUT(b), INPUT(mask), int depth, int term, f64 low, f64 high, int fold,
                 int items, int lanes, int width, int slices, OUTPUT(dst), int dstDepth,
                 f64 divisor) {
  OPEN(a);
  OPEN(b);
  OPEN(mask);
  OPEN(dst);
  SHARED f64 totals[THREADS];
  const int segment = GROUP_Y / slices, slice = GROUP_Y % slices;
  const int height = THREADS / width, level = THREAD / width;
  const int lane = GROUP_X * width + THREAD % width;
  const int isUsed = segment < dst.rows && level < height && lane < lanes;
  const int rowLength = a.cols * a.channels;

  f64 total = fold == kSum ? 0 : fold == kLeast ? INFINITE : -INFINITE;
  // Unsigned, since the last step may pass the greatest int.
  for (u32 item = slice * height + level; isUsed && item < (u32)items; item += slices * height) {
    const int index = (segment * items + (int)item) * lanes + lane;
    const int x = index % rowLength, y = index / rowLength;
    if (mask.rows && !ROW(u8, mask, y)[x / a.channels]) continue;
    const f64 value = loadValue(a, depth, x, y);
    if (term != kIndexIfOutside) {
      total =
          folded(fold, total, termOf(term, depth, value, b.rows ? loadValue(b, depth, x, y) : 0));
    } else if (!(value >= low && value < high)) {
      total = folded(fold, total, index);
    }
  }

  totals[THREAD] = total;
  for (int reach = THREADS / 2; reach > 0; reach /= 2) {
    BARRIER();
    if (level < reach && level + reach < height) {
      totals[THREAD] = folded(fold, totals[THREAD], totals[THREAD + reach * width]);
    }
  }
  if (isUsed && level == 0)
    storeValue(dst, dstDepth, slice * lanes + lane, segment, totals[THREAD] / divisor);
}
