/** Pixels of 16 bits, and premultiplied alpha. */
import type { ColorConversionCode } from '../conversion.js';

/** BGR to 5-6-5 bits. */
export const COLOR_BGR2BGR565: ColorConversionCode = 12;
/** RGB to 5-6-5 bits. */
export const COLOR_RGB2BGR565: ColorConversionCode = 13;
/** 5-6-5 bits to BGR. */
export const COLOR_BGR5652BGR: ColorConversionCode = 14;
/** 5-6-5 bits to RGB. */
export const COLOR_BGR5652RGB: ColorConversionCode = 15;
/** BGRA to 5-6-5 bits. */
export const COLOR_BGRA2BGR565: ColorConversionCode = 16;
/** RGBA to 5-6-5 bits. */
export const COLOR_RGBA2BGR565: ColorConversionCode = 17;
/** 5-6-5 bits to BGRA. */
export const COLOR_BGR5652BGRA: ColorConversionCode = 18;
/** 5-6-5 bits to RGBA. */
export const COLOR_BGR5652RGBA: ColorConversionCode = 19;
/** Grey to 5-6-5 bits. */
export const COLOR_GRAY2BGR565: ColorConversionCode = 20;
/** 5-6-5 bits to grey. */
export const COLOR_BGR5652GRAY: ColorConversionCode = 21;
/** BGR to 5-5-5 bits. */
export const COLOR_BGR2BGR555: ColorConversionCode = 22;
/** RGB to 5-5-5 bits. */
export const COLOR_RGB2BGR555: ColorConversionCode = 23;
/** 5-5-5 bits to BGR. */
export const COLOR_BGR5552BGR: ColorConversionCode = 24;
/** 5-5-5 bits to RGB. */
export const COLOR_BGR5552RGB: ColorConversionCode = 25;
/** BGRA to 5-5-5 bits. */
export const COLOR_BGRA2BGR555: ColorConversionCode = 26;
/** RGBA to 5-5-5 bits. */
export const COLOR_RGBA2BGR555: ColorConversionCode = 27;
/** 5-5-5 bits to BGRA. */
export const COLOR_BGR5552BGRA: ColorConversionCode = 28;
/** 5-5-5 bits to RGBA. */
export const COLOR_BGR5552RGBA: ColorConversionCode = 29;
/** Grey to 5-5-5 bits. */
export const COLOR_GRAY2BGR555: ColorConversionCode = 30;
/** 5-5-5 bits to grey. */
export const COLOR_BGR5552GRAY: ColorConversionCode = 31;
/** RGBA to RGBA with premultiplied alpha. */
export const COLOR_RGBA2mRGBA: ColorConversionCode = 125;
/** RGBA with premultiplied alpha to RGBA. */
export const COLOR_mRGBA2RGBA: ColorConversionCode = 126;
