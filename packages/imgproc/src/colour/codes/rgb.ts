/** Grey, and the orders of red, green, blue and alpha. */
import type { ColorConversionCode } from '../conversion.js';

/** BGR to BGRA. */
export const COLOR_BGR2BGRA: ColorConversionCode = 0;
/** RGB to RGBA. */
export const COLOR_RGB2RGBA: ColorConversionCode = 0;
/** BGRA to BGR. */
export const COLOR_BGRA2BGR: ColorConversionCode = 1;
/** RGBA to RGB. */
export const COLOR_RGBA2RGB: ColorConversionCode = 1;
/** BGR to RGBA. */
export const COLOR_BGR2RGBA: ColorConversionCode = 2;
/** RGB to BGRA. */
export const COLOR_RGB2BGRA: ColorConversionCode = 2;
/** BGRA to RGB. */
export const COLOR_BGRA2RGB: ColorConversionCode = 3;
/** RGBA to BGR. */
export const COLOR_RGBA2BGR: ColorConversionCode = 3;
/** BGR to RGB. */
export const COLOR_BGR2RGB: ColorConversionCode = 4;
/** RGB to BGR. */
export const COLOR_RGB2BGR: ColorConversionCode = 4;
/** BGRA to RGBA. */
export const COLOR_BGRA2RGBA: ColorConversionCode = 5;
/** RGBA to BGRA. */
export const COLOR_RGBA2BGRA: ColorConversionCode = 5;
/** BGR to grey. */
export const COLOR_BGR2GRAY: ColorConversionCode = 6;
/** RGB to grey. */
export const COLOR_RGB2GRAY: ColorConversionCode = 7;
/** Grey to BGR. */
export const COLOR_GRAY2BGR: ColorConversionCode = 8;
/** Grey to RGB. */
export const COLOR_GRAY2RGB: ColorConversionCode = 8;
/** Grey to BGRA. */
export const COLOR_GRAY2BGRA: ColorConversionCode = 9;
/** Grey to RGBA. */
export const COLOR_GRAY2RGBA: ColorConversionCode = 9;
/** BGRA to grey. */
export const COLOR_BGRA2GRAY: ColorConversionCode = 10;
/** RGBA to grey. */
export const COLOR_RGBA2GRAY: ColorConversionCode = 11;
