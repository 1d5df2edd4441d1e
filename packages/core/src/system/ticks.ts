const TICKS_PER_SECOND = 1e9;

/** Ticks since the program started, from a clock that never goes back. */
export function getTickCount(): number {
  return Math.round(performance.now() * (TICKS_PER_SECOND / 1000));
}

/** Ticks of {@link getTickCount} in a second. */
export function getTickFrequency(): number {
  return TICKS_PER_SECOND;
}
