// Multiplies the channels of each pixel by a matrix, with a thread for each value of the result.
#include "core/values.cuh"

// `weights` has a row for each channel of dst: one for each channel of src, then any offset.
KERNEL transformChannels(INPUT(src), OUTPUT(dst), int depth, INPUT(weights)) {
  OPEN(src);
  OPEN(dst);
  OPEN(weights);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols * dst.channels || y >= dst.rows) return;
  GLOBAL const f64* const row = ROW(f64, weights, x % dst.channels);
  const int first = x / dst.channels * src.channels;
  WORK sum = weights.cols > src.channels ? (WORK)row[src.channels] : 0;
  for (int c = 0; c < src.channels; c++) {
    sum = fma((WORK)row[c], loadValue(src, depth, first + c, y), sum);
  }
  storeValue(dst, depth, x, y, sum);
}
