// Picks the nearest, or the near, from rows of distances. Row y is for query `firstQuery` + y.

#define NOBODY (~(u64)0)

// Distances are never negative, so their bits are in their order. The lower index breaks a tie.
FUNCTION u64 keyAt(Matrix measured, int x, int y) {
  const f32 distance = ROW(f32, measured, y)[x];
  return distance < INFINITE ? (u64)BITS_OF_F32(distance) << 32 | (u32)x : NOBODY;
}

FUNCTION void report(u64 key, Matrix indices, Matrix distances, int rank, int query) {
  ROW(i32, indices, query)[rank] = (i32)key;
  ROW(f32, distances, query)[rank] = key == NOBODY ? INFINITE : F32_OF_BITS((u32)(key >> 32));
}

// For a few neighbours: a group for each query finds the least key past the last, again and again.
KERNEL pickNearest(INPUT(measured), OUTPUT(indices), OUTPUT(distances), int firstQuery) {
  OPEN(measured);
  OPEN(indices);
  OPEN(distances);
  SHARED u64 least[THREADS];
  const int y = GROUP_X;
  u64 lowest = 0;
  for (int rank = 0; rank < indices.cols; rank++) {
    u64 own = NOBODY;
    for (int x = THREAD; x < measured.cols; x += THREADS) {
      const u64 key = keyAt(measured, x, y);
      if (key >= lowest && key < own) own = key;
    }
    least[THREAD] = own;
    BARRIER();
    for (int stride = THREADS / 2; stride > 0; stride /= 2) {
      if (THREAD < stride) least[THREAD] = min(least[THREAD], least[THREAD + stride]);
      BARRIER();
    }
    const u64 found = least[0];
    BARRIER();
    if (THREAD == 0) report(found, indices, distances, rank, firstQuery + y);
    lowest = found + (found != NOBODY);
  }
}

// For many, each row's keys are sorted.
KERNEL makeKeys(INPUT(measured), OUTPUT(keys)) {
  OPEN(measured);
  OPEN(keys);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x < keys.cols && y < keys.rows) ROW(u64, keys, y)[x] = keyAt(measured, x, y);
}

// One pass of a merge sort, of keys that are in order within runs of `run`, a power of two. Each
// key finds its place by bisecting the run next to its own.
KERNEL mergeRuns(INPUT(keys), OUTPUT(merged), int run) {
  OPEN(keys);
  OPEN(merged);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= keys.cols || y >= keys.rows) return;
  const u64 key = ROW(u64, keys, y)[x];
  const int own = x / run * run, other = own ^ run;
  int low = other, high = min(other + run, keys.cols);
  while (low < high) {
    const int middle = low + (high - low) / 2;
    const u64 theirs = ROW(u64, keys, y)[middle];
    if (theirs < key || (theirs == key && other < own)) low = middle + 1;
    else high = middle;
  }
  ROW(u64, merged, y)[min(own, other) + (x - own) + (low - other)] = key;
}

KERNEL takeSorted(INPUT(keys), OUTPUT(indices), OUTPUT(distances), int firstQuery) {
  OPEN(keys);
  OPEN(indices);
  OPEN(distances);
  const int rank = GLOBAL_X, y = GLOBAL_Y;
  if (rank >= indices.cols || y >= keys.rows) return;
  const u64 key = rank < keys.cols ? ROW(u64, keys, y)[rank] : NOBODY;
  report(key, indices, distances, rank, firstQuery + y);
}

// A group for each query counts its distances up to `radius`, or else lists them in `pairs`: in
// order, as (index, bits of the distance) from its entry of `starts` on.
KERNEL listNear(INPUT(measured), OUTPUT(counts), OUTPUT(pairs), TABLE(i32, starts), f32 radius) {
  OPEN(measured);
  OPEN(counts);
  OPEN(pairs);
  SHARED u32 votes[THREADS / 32];
  const int y = GROUP_X;
  const u32 ownBit = 1u << THREAD % 32;
  int count = 0;
  for (int first = 0; first < measured.cols; first += THREADS) {
    const int x = first + THREAD;
    const bool isNear = x < measured.cols && ROW(f32, measured, y)[x] <= radius;
    if (THREAD < THREADS / 32) votes[THREAD] = 0;
    BARRIER();
    if (isNear) ATOMIC_ADD(&votes[THREAD / 32], ownBit);
    BARRIER();
    int place = 0;
    for (int i = 0; i < THREADS / 32; i++) {
      if (i == THREAD / 32) place = count + POPCOUNT(votes[i] & (ownBit - 1));
      count += POPCOUNT(votes[i]);
    }
    if (isNear && pairs.rows) {
      GLOBAL u32* const pair = ROW(u32, pairs, starts[y] + place);
      pair[0] = x;
      pair[1] = BITS_OF_F32(ROW(f32, measured, y)[x]);
    }
    BARRIER();
  }
  if (THREAD == 0 && counts.rows) ROW(i32, counts, 0)[y] = count;
}
