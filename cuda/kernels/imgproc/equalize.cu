// The look-up table that spreads an image's values evenly from 0 to 255.
#define SUM int
#include "imgproc/scan.cuh"

// One group, with a thread for each of the 256 counts.
KERNEL equalizingTable(INPUT(counts), OUTPUT(table)) {
  SHARED int sums[THREADS];
  SHARED int darkest;
  OPEN(counts);
  OPEN(table);
  const int count = ROW(int, counts, 0)[THREAD];
  const int sum = scanGroup(sums, count);
  if (count > 0 && sum == count) darkest = THREAD;
  BARRIER();

  const int brighter = sums[THREADS - 1] - sums[darkest];
  // A device need not round a division of floats correctly, but it does one of doubles.
  const f32 scale = (f32)(255.0 / (f32)max(brighter, 1));
  ROW(u8, table, 0)[THREAD] = brighter ? SATURATE(u8, (sum - sums[darkest]) * scale) : darkest;
}
