import type { Flag } from '@cv/core';

/** The shape of a structuring element. */
export type MorphShape = Flag<'MorphShape'>;

/** Every point of the rectangle. */
export const MORPH_RECT: MorphShape = 0;
/** The anchor's row and column. */
export const MORPH_CROSS: MorphShape = 1;
/** The filled ellipse that touches the rectangle's sides. */
export const MORPH_ELLIPSE: MorphShape = 2;
/** The points within half the height of the centre, in steps along rows and columns. */
export const MORPH_DIAMOND: MorphShape = 3;

/** What `morphologyEx` computes. */
export type MorphType = Flag<'MorphType'>;

/** The least value under the element. */
export const MORPH_ERODE: MorphType = 0;
/** The greatest value under the element. */
export const MORPH_DILATE: MorphType = 1;
/** An erosion and then a dilation, which removes bright specks. */
export const MORPH_OPEN: MorphType = 2;
/** A dilation and then an erosion, which fills dark holes. */
export const MORPH_CLOSE: MorphType = 3;
/** The dilation less the erosion, which outlines shapes. */
export const MORPH_GRADIENT: MorphType = 4;
/** The image less its opening, which keeps bright details. */
export const MORPH_TOPHAT: MorphType = 5;
/** The closing less the image, which keeps dark details. */
export const MORPH_BLACKHAT: MorphType = 6;
/** In a CV_8UC1 image of 0 and 255, finds where the element's 1s lie on 255 and its -1s on 0. */
export const MORPH_HITMISS: MorphType = 7;
