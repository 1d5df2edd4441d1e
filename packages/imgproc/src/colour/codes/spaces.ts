/** Colour spaces of three full channels. */
import type { ColorConversionCode } from '../conversion.js';

/** BGR to CIE XYZ. */
export const COLOR_BGR2XYZ: ColorConversionCode = 32;
/** RGB to CIE XYZ. */
export const COLOR_RGB2XYZ: ColorConversionCode = 33;
/** CIE XYZ to BGR. */
export const COLOR_XYZ2BGR: ColorConversionCode = 34;
/** CIE XYZ to RGB. */
export const COLOR_XYZ2RGB: ColorConversionCode = 35;
/** BGR to YCrCb. */
export const COLOR_BGR2YCrCb: ColorConversionCode = 36;
/** The same as {@link COLOR_BGR2YCrCb}. */
export const COLOR_BGR2YCR_CB: ColorConversionCode = 36;
/** RGB to YCrCb. */
export const COLOR_RGB2YCrCb: ColorConversionCode = 37;
/** The same as {@link COLOR_RGB2YCrCb}. */
export const COLOR_RGB2YCR_CB: ColorConversionCode = 37;
/** YCrCb to BGR. */
export const COLOR_YCrCb2BGR: ColorConversionCode = 38;
/** The same as {@link COLOR_YCrCb2BGR}. */
export const COLOR_YCR_CB2BGR: ColorConversionCode = 38;
/** YCrCb to RGB. */
export const COLOR_YCrCb2RGB: ColorConversionCode = 39;
/** The same as {@link COLOR_YCrCb2RGB}. */
export const COLOR_YCR_CB2RGB: ColorConversionCode = 39;
/** BGR to HSV. */
export const COLOR_BGR2HSV: ColorConversionCode = 40;
/** RGB to HSV. */
export const COLOR_RGB2HSV: ColorConversionCode = 41;
/** BGR to CIE Lab. */
export const COLOR_BGR2Lab: ColorConversionCode = 44;
/** The same as {@link COLOR_BGR2Lab}. */
export const COLOR_BGR2LAB: ColorConversionCode = 44;
/** RGB to CIE Lab. */
export const COLOR_RGB2Lab: ColorConversionCode = 45;
/** The same as {@link COLOR_RGB2Lab}. */
export const COLOR_RGB2LAB: ColorConversionCode = 45;
/** BGR to CIE Luv. */
export const COLOR_BGR2Luv: ColorConversionCode = 50;
/** The same as {@link COLOR_BGR2Luv}. */
export const COLOR_BGR2LUV: ColorConversionCode = 50;
/** RGB to CIE Luv. */
export const COLOR_RGB2Luv: ColorConversionCode = 51;
/** The same as {@link COLOR_RGB2Luv}. */
export const COLOR_RGB2LUV: ColorConversionCode = 51;
/** BGR to HLS. */
export const COLOR_BGR2HLS: ColorConversionCode = 52;
/** RGB to HLS. */
export const COLOR_RGB2HLS: ColorConversionCode = 53;
/** HSV to BGR. */
export const COLOR_HSV2BGR: ColorConversionCode = 54;
/** HSV to RGB. */
export const COLOR_HSV2RGB: ColorConversionCode = 55;
/** CIE Lab to BGR. */
export const COLOR_Lab2BGR: ColorConversionCode = 56;
/** The same as {@link COLOR_Lab2BGR}. */
export const COLOR_LAB2BGR: ColorConversionCode = 56;
/** CIE Lab to RGB. */
export const COLOR_Lab2RGB: ColorConversionCode = 57;
/** The same as {@link COLOR_Lab2RGB}. */
export const COLOR_LAB2RGB: ColorConversionCode = 57;
/** CIE Luv to BGR. */
export const COLOR_Luv2BGR: ColorConversionCode = 58;
/** The same as {@link COLOR_Luv2BGR}. */
export const COLOR_LUV2BGR: ColorConversionCode = 58;
/** CIE Luv to RGB. */
export const COLOR_Luv2RGB: ColorConversionCode = 59;
/** The same as {@link COLOR_Luv2RGB}. */
export const COLOR_LUV2RGB: ColorConversionCode = 59;
/** HLS to BGR. */
export const COLOR_HLS2BGR: ColorConversionCode = 60;
/** HLS to RGB. */
export const COLOR_HLS2RGB: ColorConversionCode = 61;
/** BGR to HSV, with 8-bit hue over the full range. */
export const COLOR_BGR2HSV_FULL: ColorConversionCode = 66;
/** RGB to HSV, with 8-bit hue over the full range. */
export const COLOR_RGB2HSV_FULL: ColorConversionCode = 67;
/** BGR to HLS, with 8-bit hue over the full range. */
export const COLOR_BGR2HLS_FULL: ColorConversionCode = 68;
/** RGB to HLS, with 8-bit hue over the full range. */
export const COLOR_RGB2HLS_FULL: ColorConversionCode = 69;
/** HSV to BGR, with 8-bit hue over the full range. */
export const COLOR_HSV2BGR_FULL: ColorConversionCode = 70;
/** HSV to RGB, with 8-bit hue over the full range. */
export const COLOR_HSV2RGB_FULL: ColorConversionCode = 71;
/** HLS to BGR, with 8-bit hue over the full range. */
export const COLOR_HLS2BGR_FULL: ColorConversionCode = 72;
/** HLS to RGB, with 8-bit hue over the full range. */
export const COLOR_HLS2RGB_FULL: ColorConversionCode = 73;
/** Linear BGR to CIE Lab. */
export const COLOR_LBGR2Lab: ColorConversionCode = 74;
/** The same as {@link COLOR_LBGR2Lab}. */
export const COLOR_LBGR2LAB: ColorConversionCode = 74;
/** Linear RGB to CIE Lab. */
export const COLOR_LRGB2Lab: ColorConversionCode = 75;
/** The same as {@link COLOR_LRGB2Lab}. */
export const COLOR_LRGB2LAB: ColorConversionCode = 75;
/** Linear BGR to CIE Luv. */
export const COLOR_LBGR2Luv: ColorConversionCode = 76;
/** The same as {@link COLOR_LBGR2Luv}. */
export const COLOR_LBGR2LUV: ColorConversionCode = 76;
/** Linear RGB to CIE Luv. */
export const COLOR_LRGB2Luv: ColorConversionCode = 77;
/** The same as {@link COLOR_LRGB2Luv}. */
export const COLOR_LRGB2LUV: ColorConversionCode = 77;
/** CIE Lab to linear BGR. */
export const COLOR_Lab2LBGR: ColorConversionCode = 78;
/** The same as {@link COLOR_Lab2LBGR}. */
export const COLOR_LAB2LBGR: ColorConversionCode = 78;
/** CIE Lab to linear RGB. */
export const COLOR_Lab2LRGB: ColorConversionCode = 79;
/** The same as {@link COLOR_Lab2LRGB}. */
export const COLOR_LAB2LRGB: ColorConversionCode = 79;
/** CIE Luv to linear BGR. */
export const COLOR_Luv2LBGR: ColorConversionCode = 80;
/** The same as {@link COLOR_Luv2LBGR}. */
export const COLOR_LUV2LBGR: ColorConversionCode = 80;
/** CIE Luv to linear RGB. */
export const COLOR_Luv2LRGB: ColorConversionCode = 81;
/** The same as {@link COLOR_Luv2LRGB}. */
export const COLOR_LUV2LRGB: ColorConversionCode = 81;
/** BGR to YUV. */
export const COLOR_BGR2YUV: ColorConversionCode = 82;
/** RGB to YUV. */
export const COLOR_RGB2YUV: ColorConversionCode = 83;
/** YUV to BGR. */
export const COLOR_YUV2BGR: ColorConversionCode = 84;
/** YUV to RGB. */
export const COLOR_YUV2RGB: ColorConversionCode = 85;
