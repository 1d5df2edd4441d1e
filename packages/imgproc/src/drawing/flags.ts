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

/** One of the `FONT_HERSHEY_*` faces, to which `FONT_ITALIC` can be added with `|`. */
export type HersheyFont = Flag<'HersheyFont'>;

/** Sans-serif. */
export const FONT_HERSHEY_SIMPLEX: HersheyFont = 0;
/** Small sans-serif. */
export const FONT_HERSHEY_PLAIN: HersheyFont = 1;
/** Sans-serif with double strokes. */
export const FONT_HERSHEY_DUPLEX: HersheyFont = 2;
/** Serif. */
export const FONT_HERSHEY_COMPLEX: HersheyFont = 3;
/** Serif with triple strokes. */
export const FONT_HERSHEY_TRIPLEX: HersheyFont = 4;
/** Small serif. */
export const FONT_HERSHEY_COMPLEX_SMALL: HersheyFont = 5;
/** Handwriting. */
export const FONT_HERSHEY_SCRIPT_SIMPLEX: HersheyFont = 6;
/** Handwriting with double strokes. */
export const FONT_HERSHEY_SCRIPT_COMPLEX: HersheyFont = 7;
/** Slants the plain and the serif faces. The others have no italic. */
export const FONT_ITALIC: HersheyFont = 16;
