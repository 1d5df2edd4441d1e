// Running sums over the threads of a group, in the type SUM.
#pragma once

// The sum of the values of this thread and those before it, by doubling steps (Hillis and Steele,
// "Data parallel algorithms", 1986). `sums` has room for THREADS, and is left holding every result.
FUNCTION SUM scanGroup(IN_SHARED SUM* sums, SUM value) {
  BARRIER();
  sums[THREAD] = value;
  BARRIER();
  for (int step = 1; step < THREADS; step *= 2) {
    if (THREAD >= step) value += sums[THREAD - step];
    BARRIER();
    sums[THREAD] = value;
    BARRIER();
  }
  return value;
}
