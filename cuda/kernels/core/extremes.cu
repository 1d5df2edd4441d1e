// Where the least and the greatest value are, as a tree reduction.
#include "core/values.cuh"

// The least value so far, and the first pixel that has it; -1 if there is none yet.
typedef struct {
  WORK value;
  int pixel;
} Least;

FUNCTION Least lesser(Least a, Least b) {
  if (a.pixel < 0 || b.pixel < 0) return a.pixel < 0 ? b : a;
  return b.value < a.value || (b.value == a.value && b.pixel < a.pixel) ? b : a;
}

// Each group fills a row of `found` for its share of the values: the least, the greatest, and the
// pixel of each. The greatest is sought as the least of the negated values. NaN is ignored.
KERNEL findExtremes(INPUT(src), int depth, INPUT(mask), OUTPUT(found)) {
  OPEN(src);
  OPEN(mask);
  OPEN(found);
  SHARED Least lows[THREADS], highs[THREADS];
  const u32 rowLength = src.cols * src.channels;
  Least low = {0, -1}, high = {0, -1};
  for (u32 index = GLOBAL_X; index < rowLength * src.rows; index += GROUPS_X * THREADS) {
    const int x = index % rowLength, y = index / rowLength, column = x / src.channels;
    const WORK value = loadValue(src, depth, x, y);
    if (value != value || (mask.rows && !ROW(u8, mask, y)[column])) continue;
    const Least here = {value, y * src.cols + column}, negated = {-value, here.pixel};
    low = lesser(low, here);
    high = lesser(high, negated);
  }

  lows[THREAD] = low;
  highs[THREAD] = high;
  for (int reach = THREADS / 2; reach > 0; reach /= 2) {
    BARRIER();
    if (THREAD < reach) {
      lows[THREAD] = lesser(lows[THREAD], lows[THREAD + reach]);
      highs[THREAD] = lesser(highs[THREAD], highs[THREAD + reach]);
    }
  }
  if (THREAD != 0) return;
  GLOBAL f64* const row = ROW(f64, found, GROUP_X);
  row[0] = lows[0].value;
  row[1] = -highs[0].value;
  row[2] = lows[0].pixel;
  row[3] = highs[0].pixel;
}
