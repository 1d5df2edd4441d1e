import type { Flag } from '@cv/core';

/** How the pixels of a line are chosen. */
export type LineType = Flag<'LineType', 4 | 8 | 16>;

/** Each pixel shares a side with the next. */
export const LINE_4: LineType = 4;
/** Each pixel shares a side or a corner with the next. */
export const LINE_8: LineType = 8;
/** Anti-aliased: pixels at the edge are blended with what was there. */
export const LINE_AA: LineType = 16;

/** The `thickness` that fills a shape. */
export const FILLED = -1;
