/**
 * Bayer mosaics. Four letters name the top-left 2×2 pixels; two name the second and third pixel of
 * the second row.
 */
import type { ColorConversionCode } from '../conversion.js';

/** A mosaic that starts with RGGB to BGR. */
export const COLOR_BayerBG2BGR: ColorConversionCode = 46;
/** A mosaic that starts with BGGR to RGB. */
export const COLOR_BayerBGGR2RGB: ColorConversionCode = 46;
/** A mosaic that starts with BGGR to RGB. */
export const COLOR_BayerRG2RGB: ColorConversionCode = 46;
/** A mosaic that starts with RGGB to BGR. */
export const COLOR_BayerRGGB2BGR: ColorConversionCode = 46;
/** The same as {@link COLOR_BayerBG2BGR}. */
export const COLOR_BAYER_BG2BGR: ColorConversionCode = 46;
/** The same as {@link COLOR_BayerRG2RGB}. */
export const COLOR_BAYER_RG2RGB: ColorConversionCode = 46;
/** A mosaic that starts with GRBG to BGR. */
export const COLOR_BayerGB2BGR: ColorConversionCode = 47;
/** A mosaic that starts with GBRG to RGB. */
export const COLOR_BayerGBRG2RGB: ColorConversionCode = 47;
/** A mosaic that starts with GBRG to RGB. */
export const COLOR_BayerGR2RGB: ColorConversionCode = 47;
/** A mosaic that starts with GRBG to BGR. */
export const COLOR_BayerGRBG2BGR: ColorConversionCode = 47;
/** The same as {@link COLOR_BayerGB2BGR}. */
export const COLOR_BAYER_GB2BGR: ColorConversionCode = 47;
/** The same as {@link COLOR_BayerGR2RGB}. */
export const COLOR_BAYER_GR2RGB: ColorConversionCode = 47;
/** A mosaic that starts with RGGB to RGB. */
export const COLOR_BayerBG2RGB: ColorConversionCode = 48;
/** A mosaic that starts with BGGR to BGR. */
export const COLOR_BayerBGGR2BGR: ColorConversionCode = 48;
/** A mosaic that starts with BGGR to BGR. */
export const COLOR_BayerRG2BGR: ColorConversionCode = 48;
/** A mosaic that starts with RGGB to RGB. */
export const COLOR_BayerRGGB2RGB: ColorConversionCode = 48;
/** The same as {@link COLOR_BayerBG2RGB}. */
export const COLOR_BAYER_BG2RGB: ColorConversionCode = 48;
/** The same as {@link COLOR_BayerRG2BGR}. */
export const COLOR_BAYER_RG2BGR: ColorConversionCode = 48;
/** A mosaic that starts with GRBG to RGB. */
export const COLOR_BayerGB2RGB: ColorConversionCode = 49;
/** A mosaic that starts with GBRG to BGR. */
export const COLOR_BayerGBRG2BGR: ColorConversionCode = 49;
/** A mosaic that starts with GBRG to BGR. */
export const COLOR_BayerGR2BGR: ColorConversionCode = 49;
/** A mosaic that starts with GRBG to RGB. */
export const COLOR_BayerGRBG2RGB: ColorConversionCode = 49;
/** The same as {@link COLOR_BayerGB2RGB}. */
export const COLOR_BAYER_GB2RGB: ColorConversionCode = 49;
/** The same as {@link COLOR_BayerGR2BGR}. */
export const COLOR_BAYER_GR2BGR: ColorConversionCode = 49;
/** A mosaic that starts with RGGB to grey. */
export const COLOR_BayerBG2GRAY: ColorConversionCode = 86;
/** A mosaic that starts with RGGB to grey. */
export const COLOR_BayerRGGB2GRAY: ColorConversionCode = 86;
/** The same as {@link COLOR_BayerBG2GRAY}. */
export const COLOR_BAYER_BG2GRAY: ColorConversionCode = 86;
/** A mosaic that starts with GRBG to grey. */
export const COLOR_BayerGB2GRAY: ColorConversionCode = 87;
/** A mosaic that starts with GRBG to grey. */
export const COLOR_BayerGRBG2GRAY: ColorConversionCode = 87;
/** The same as {@link COLOR_BayerGB2GRAY}. */
export const COLOR_BAYER_GB2GRAY: ColorConversionCode = 87;
/** A mosaic that starts with BGGR to grey. */
export const COLOR_BayerBGGR2GRAY: ColorConversionCode = 88;
/** A mosaic that starts with BGGR to grey. */
export const COLOR_BayerRG2GRAY: ColorConversionCode = 88;
/** The same as {@link COLOR_BayerRG2GRAY}. */
export const COLOR_BAYER_RG2GRAY: ColorConversionCode = 88;
/** A mosaic that starts with GBRG to grey. */
export const COLOR_BayerGBRG2GRAY: ColorConversionCode = 89;
/** A mosaic that starts with GBRG to grey. */
export const COLOR_BayerGR2GRAY: ColorConversionCode = 89;
/** The same as {@link COLOR_BayerGR2GRAY}. */
export const COLOR_BAYER_GR2GRAY: ColorConversionCode = 89;
/** A mosaic that starts with RGGB to BGR, interpolating green along edges. */
export const COLOR_BayerBG2BGR_EA: ColorConversionCode = 135;
/** A mosaic that starts with BGGR to RGB, interpolating green along edges. */
export const COLOR_BayerBGGR2RGB_EA: ColorConversionCode = 135;
/** A mosaic that starts with BGGR to RGB, interpolating green along edges. */
export const COLOR_BayerRG2RGB_EA: ColorConversionCode = 135;
/** A mosaic that starts with RGGB to BGR, interpolating green along edges. */
export const COLOR_BayerRGGB2BGR_EA: ColorConversionCode = 135;
/** The same as {@link COLOR_BayerBG2BGR_EA}. */
export const COLOR_BAYER_BG2BGR_EA: ColorConversionCode = 135;
/** The same as {@link COLOR_BayerRG2RGB_EA}. */
export const COLOR_BAYER_RG2RGB_EA: ColorConversionCode = 135;
/** A mosaic that starts with GRBG to BGR, interpolating green along edges. */
export const COLOR_BayerGB2BGR_EA: ColorConversionCode = 136;
/** A mosaic that starts with GBRG to RGB, interpolating green along edges. */
export const COLOR_BayerGBRG2RGB_EA: ColorConversionCode = 136;
/** A mosaic that starts with GBRG to RGB, interpolating green along edges. */
export const COLOR_BayerGR2RGB_EA: ColorConversionCode = 136;
/** A mosaic that starts with GRBG to BGR, interpolating green along edges. */
export const COLOR_BayerGRBG2BGR_EA: ColorConversionCode = 136;
/** The same as {@link COLOR_BayerGB2BGR_EA}. */
export const COLOR_BAYER_GB2BGR_EA: ColorConversionCode = 136;
/** The same as {@link COLOR_BayerGR2RGB_EA}. */
export const COLOR_BAYER_GR2RGB_EA: ColorConversionCode = 136;
/** A mosaic that starts with RGGB to RGB, interpolating green along edges. */
export const COLOR_BayerBG2RGB_EA: ColorConversionCode = 137;
/** A mosaic that starts with BGGR to BGR, interpolating green along edges. */
export const COLOR_BayerBGGR2BGR_EA: ColorConversionCode = 137;
/** A mosaic that starts with BGGR to BGR, interpolating green along edges. */
export const COLOR_BayerRG2BGR_EA: ColorConversionCode = 137;
/** A mosaic that starts with RGGB to RGB, interpolating green along edges. */
export const COLOR_BayerRGGB2RGB_EA: ColorConversionCode = 137;
/** The same as {@link COLOR_BayerBG2RGB_EA}. */
export const COLOR_BAYER_BG2RGB_EA: ColorConversionCode = 137;
/** The same as {@link COLOR_BayerRG2BGR_EA}. */
export const COLOR_BAYER_RG2BGR_EA: ColorConversionCode = 137;
/** A mosaic that starts with GRBG to RGB, interpolating green along edges. */
export const COLOR_BayerGB2RGB_EA: ColorConversionCode = 138;
/** A mosaic that starts with GBRG to BGR, interpolating green along edges. */
export const COLOR_BayerGBRG2BGR_EA: ColorConversionCode = 138;
/** A mosaic that starts with GBRG to BGR, interpolating green along edges. */
export const COLOR_BayerGR2BGR_EA: ColorConversionCode = 138;
/** A mosaic that starts with GRBG to RGB, interpolating green along edges. */
export const COLOR_BayerGRBG2RGB_EA: ColorConversionCode = 138;
/** The same as {@link COLOR_BayerGB2RGB_EA}. */
export const COLOR_BAYER_GB2RGB_EA: ColorConversionCode = 138;
/** The same as {@link COLOR_BayerGR2BGR_EA}. */
export const COLOR_BAYER_GR2BGR_EA: ColorConversionCode = 138;
/** A mosaic that starts with RGGB to BGRA. */
export const COLOR_BayerBG2BGRA: ColorConversionCode = 139;
/** A mosaic that starts with BGGR to RGBA. */
export const COLOR_BayerBGGR2RGBA: ColorConversionCode = 139;
/** A mosaic that starts with BGGR to RGBA. */
export const COLOR_BayerRG2RGBA: ColorConversionCode = 139;
/** A mosaic that starts with RGGB to BGRA. */
export const COLOR_BayerRGGB2BGRA: ColorConversionCode = 139;
/** The same as {@link COLOR_BayerBG2BGRA}. */
export const COLOR_BAYER_BG2BGRA: ColorConversionCode = 139;
/** The same as {@link COLOR_BayerRG2RGBA}. */
export const COLOR_BAYER_RG2RGBA: ColorConversionCode = 139;
/** A mosaic that starts with GRBG to BGRA. */
export const COLOR_BayerGB2BGRA: ColorConversionCode = 140;
/** A mosaic that starts with GBRG to RGBA. */
export const COLOR_BayerGBRG2RGBA: ColorConversionCode = 140;
/** A mosaic that starts with GBRG to RGBA. */
export const COLOR_BayerGR2RGBA: ColorConversionCode = 140;
/** A mosaic that starts with GRBG to BGRA. */
export const COLOR_BayerGRBG2BGRA: ColorConversionCode = 140;
/** The same as {@link COLOR_BayerGB2BGRA}. */
export const COLOR_BAYER_GB2BGRA: ColorConversionCode = 140;
/** The same as {@link COLOR_BayerGR2RGBA}. */
export const COLOR_BAYER_GR2RGBA: ColorConversionCode = 140;
/** A mosaic that starts with RGGB to RGBA. */
export const COLOR_BayerBG2RGBA: ColorConversionCode = 141;
/** A mosaic that starts with BGGR to BGRA. */
export const COLOR_BayerBGGR2BGRA: ColorConversionCode = 141;
/** A mosaic that starts with BGGR to BGRA. */
export const COLOR_BayerRG2BGRA: ColorConversionCode = 141;
/** A mosaic that starts with RGGB to RGBA. */
export const COLOR_BayerRGGB2RGBA: ColorConversionCode = 141;
/** The same as {@link COLOR_BayerBG2RGBA}. */
export const COLOR_BAYER_BG2RGBA: ColorConversionCode = 141;
/** The same as {@link COLOR_BayerRG2BGRA}. */
export const COLOR_BAYER_RG2BGRA: ColorConversionCode = 141;
/** A mosaic that starts with GRBG to RGBA. */
export const COLOR_BayerGB2RGBA: ColorConversionCode = 142;
/** A mosaic that starts with GBRG to BGRA. */
export const COLOR_BayerGBRG2BGRA: ColorConversionCode = 142;
/** A mosaic that starts with GBRG to BGRA. */
export const COLOR_BayerGR2BGRA: ColorConversionCode = 142;
/** A mosaic that starts with GRBG to RGBA. */
export const COLOR_BayerGRBG2RGBA: ColorConversionCode = 142;
/** The same as {@link COLOR_BayerGB2RGBA}. */
export const COLOR_BAYER_GB2RGBA: ColorConversionCode = 142;
/** The same as {@link COLOR_BayerGR2BGRA}. */
export const COLOR_BAYER_GR2BGRA: ColorConversionCode = 142;
