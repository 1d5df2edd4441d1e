import type { Flag } from '@cv/core';

/** Which contours `findContours` returns, and how it links them. */
export type RetrievalMode = Flag<'RetrievalMode', 0 | 1 | 2 | 3>;
/** Only the outermost contours. */
export const RETR_EXTERNAL: RetrievalMode = 0;
/** All contours, as siblings. */
export const RETR_LIST: RetrievalMode = 1;
/** All contours on two levels: the outline of each component, and its holes as children. */
export const RETR_CCOMP: RetrievalMode = 2;
/** All contours, each a child of the one around it. */
export const RETR_TREE: RetrievalMode = 3;

/** Which pixels of a contour `findContours` keeps. */
export type ContourApproximation = Flag<'ContourApproximation', 1 | 2 | 3 | 4>;
/** All of them. */
export const CHAIN_APPROX_NONE: ContourApproximation = 1;
/** Those where the direction changes, which loses nothing. */
export const CHAIN_APPROX_SIMPLE: ContourApproximation = 2;
/** Teh and Chin's dominant points, ranked by the change of direction. */
export const CHAIN_APPROX_TC89_L1: ContourApproximation = 3;
/** Teh and Chin's dominant points, ranked by the cosine of their angle. */
export const CHAIN_APPROX_TC89_KCOS: ContourApproximation = 4;
