// Histograms of an image of type T, and the way back from them to an image.

// The bin that a pixel falls in, numbered row by row, or -1. Each axis has three numbers: its
// channel, its bins, and how many of `edges` are its own. Two edges are the ends of even bins, of
// which there are `scales` to the unit.
FUNCTION int binOf(GLOBAL const T* pixel, GLOBAL const int* axes, int dimensions,
                   GLOBAL const f64* edges, GLOBAL const f64* scales) {
  int index = 0;
  for (int axis = 0; axis < dimensions; axis++) {
    const int bins = axes[3 * axis + 1], count = axes[3 * axis + 2];
    const f64 value = pixel[axes[3 * axis]];
    if (!(value >= edges[0] && value < edges[count - 1])) return -1;
    int bin = 0;
    if (count > 2) {
      for (int left = bins; left > 1; left -= left / 2)
        bin += edges[bin + left / 2] <= value ? left / 2 : 0;
    } else {
      const f64 exact = value * scales[axis] - edges[0] * scales[axis];
      if (exact > 0) bin = exact < bins - 1 ? (int)exact : bins - 1;
    }
    index = index * bins + bin;
    edges += count;
  }
  return index;
}

enum { kSharedBins = 4096 };

// Adds to one row of counts. Each group strides over the image and, if the bins fit, counts in
// shared memory first.
KERNEL countBins(INPUT(image), INPUT(mask), OUTPUT(counts), TABLE(int, axes), int dimensions,
                 TABLE(f64, edges), TABLE(f64, scales)) {
  SHARED int own[kSharedBins];
  OPEN(image);
  OPEN(mask);
  OPEN(counts);
  const int ownBins = counts.cols <= kSharedBins ? counts.cols : 0;
  for (int bin = THREAD; bin < ownBins; bin += THREADS) own[bin] = 0;
  BARRIER();

  const u32 pixels = image.rows * image.cols;
  for (u32 i = GLOBAL_X; i < pixels; i += GROUPS_X * BLOCK_X) {
    const int x = i % image.cols, y = i / image.cols;
    if (mask.rows && !ROW(u8, mask, y)[x]) continue;
    const int bin = binOf(ROW(T, image, y) + x * image.channels, axes, dimensions, edges, scales);
    if (bin < 0) continue;
    if (ownBins) ATOMIC_ADD(&own[bin], 1);
    else ATOMIC_ADD(&ROW(int, counts, 0)[bin], 1);
  }
  BARRIER();

  for (int bin = THREAD; bin < ownBins; bin += THREADS)
    if (own[bin]) ATOMIC_ADD(&ROW(int, counts, 0)[bin], own[bin]);
}

// Adds one row of counts to a histogram of type T, in any shape.
KERNEL addCounts(INPUT(counts), OUTPUT(hist)) {
  OPEN(counts);
  OPEN(hist);
  if (GLOBAL_X >= counts.cols) return;
  GLOBAL T* const bin = ROW(T, hist, GLOBAL_X / hist.cols) + GLOBAL_X % hist.cols;
  *bin = SATURATE(T, (f64)*bin + ROW(int, counts, 0)[GLOBAL_X]);
}

KERNEL backProject(INPUT(image), INPUT(values), OUTPUT(dst), TABLE(int, axes), int dimensions,
                   TABLE(f64, edges), TABLE(f64, scales)) {
  OPEN(image);
  OPEN(values);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  const int bin = binOf(ROW(T, image, y) + x * image.channels, axes, dimensions, edges, scales);
  ROW(T, dst, y)[x] = bin < 0 ? 0 : ROW(T, values, bin / values.cols)[bin % values.cols];
}
