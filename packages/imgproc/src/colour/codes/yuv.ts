/** The YUV layouts of video, in the limited range of ITU-R BT.601. */
import type { ColorConversionCode } from '../conversion.js';

/** NV12 to RGB. */
export const COLOR_YUV2RGB_NV12: ColorConversionCode = 90;
/** NV12 to BGR. */
export const COLOR_YUV2BGR_NV12: ColorConversionCode = 91;
/** NV21 to RGB. */
export const COLOR_YUV2RGB_NV21: ColorConversionCode = 92;
/** NV21 to BGR. */
export const COLOR_YUV2BGR_NV21: ColorConversionCode = 93;
/** NV12 to RGBA. */
export const COLOR_YUV2RGBA_NV12: ColorConversionCode = 94;
/** NV12 to BGRA. */
export const COLOR_YUV2BGRA_NV12: ColorConversionCode = 95;
/** NV21 to RGBA. */
export const COLOR_YUV2RGBA_NV21: ColorConversionCode = 96;
/** NV21 to BGRA. */
export const COLOR_YUV2BGRA_NV21: ColorConversionCode = 97;
/** YV12 to RGB. */
export const COLOR_YUV2RGB_YV12: ColorConversionCode = 98;
/** YV12 to BGR. */
export const COLOR_YUV2BGR_YV12: ColorConversionCode = 99;
/** I420 to RGB. */
export const COLOR_YUV2RGB_I420: ColorConversionCode = 100;
/** The same as {@link COLOR_YUV2RGB_I420}. */
export const COLOR_YUV2RGB_IYUV: ColorConversionCode = 100;
/** I420 to BGR. */
export const COLOR_YUV2BGR_I420: ColorConversionCode = 101;
/** The same as {@link COLOR_YUV2BGR_I420}. */
export const COLOR_YUV2BGR_IYUV: ColorConversionCode = 101;
/** YV12 to RGBA. */
export const COLOR_YUV2RGBA_YV12: ColorConversionCode = 102;
/** YV12 to BGRA. */
export const COLOR_YUV2BGRA_YV12: ColorConversionCode = 103;
/** I420 to RGBA. */
export const COLOR_YUV2RGBA_I420: ColorConversionCode = 104;
/** The same as {@link COLOR_YUV2RGBA_I420}. */
export const COLOR_YUV2RGBA_IYUV: ColorConversionCode = 104;
/** I420 to BGRA. */
export const COLOR_YUV2BGRA_I420: ColorConversionCode = 105;
/** The same as {@link COLOR_YUV2BGRA_I420}. */
export const COLOR_YUV2BGRA_IYUV: ColorConversionCode = 105;
/** Any 4:2:0 layout to grey. */
export const COLOR_YUV2GRAY_420: ColorConversionCode = 106;
/** I420 to grey. */
export const COLOR_YUV2GRAY_I420: ColorConversionCode = 106;
/** NV12 to grey. */
export const COLOR_YUV2GRAY_NV12: ColorConversionCode = 106;
/** NV21 to grey. */
export const COLOR_YUV2GRAY_NV21: ColorConversionCode = 106;
/** YV12 to grey. */
export const COLOR_YUV2GRAY_YV12: ColorConversionCode = 106;
/** The same as {@link COLOR_YUV2GRAY_I420}. */
export const COLOR_YUV2GRAY_IYUV: ColorConversionCode = 106;
/** UYVY to RGB. */
export const COLOR_YUV2RGB_UYVY: ColorConversionCode = 107;
/** UYVY to BGR. */
export const COLOR_YUV2BGR_UYVY: ColorConversionCode = 108;
/** UYVY to RGBA. */
export const COLOR_YUV2RGBA_UYVY: ColorConversionCode = 111;
/** UYVY to BGRA. */
export const COLOR_YUV2BGRA_UYVY: ColorConversionCode = 112;
/** YUY2 to RGB. */
export const COLOR_YUV2RGB_YUY2: ColorConversionCode = 115;
/** The same as {@link COLOR_YUV2RGB_YUY2}. */
export const COLOR_YUV2RGB_YUYV: ColorConversionCode = 115;
/** YUY2 to BGR. */
export const COLOR_YUV2BGR_YUY2: ColorConversionCode = 116;
/** The same as {@link COLOR_YUV2BGR_YUY2}. */
export const COLOR_YUV2BGR_YUYV: ColorConversionCode = 116;
/** YVYU to RGB. */
export const COLOR_YUV2RGB_YVYU: ColorConversionCode = 117;
/** YVYU to BGR. */
export const COLOR_YUV2BGR_YVYU: ColorConversionCode = 118;
/** YUY2 to RGBA. */
export const COLOR_YUV2RGBA_YUY2: ColorConversionCode = 119;
/** The same as {@link COLOR_YUV2RGBA_YUY2}. */
export const COLOR_YUV2RGBA_YUYV: ColorConversionCode = 119;
/** YUY2 to BGRA. */
export const COLOR_YUV2BGRA_YUY2: ColorConversionCode = 120;
/** The same as {@link COLOR_YUV2BGRA_YUY2}. */
export const COLOR_YUV2BGRA_YUYV: ColorConversionCode = 120;
/** YVYU to RGBA. */
export const COLOR_YUV2RGBA_YVYU: ColorConversionCode = 121;
/** YVYU to BGRA. */
export const COLOR_YUV2BGRA_YVYU: ColorConversionCode = 122;
/** UYVY to grey. */
export const COLOR_YUV2GRAY_UYVY: ColorConversionCode = 123;
/** YUY2 to grey. */
export const COLOR_YUV2GRAY_YUY2: ColorConversionCode = 124;
/** YVYU to grey. */
export const COLOR_YUV2GRAY_YVYU: ColorConversionCode = 124;
/** The same as {@link COLOR_YUV2GRAY_YUY2}. */
export const COLOR_YUV2GRAY_YUYV: ColorConversionCode = 124;
/** RGB to I420. */
export const COLOR_RGB2YUV_I420: ColorConversionCode = 127;
/** The same as {@link COLOR_RGB2YUV_I420}. */
export const COLOR_RGB2YUV_IYUV: ColorConversionCode = 127;
/** BGR to I420. */
export const COLOR_BGR2YUV_I420: ColorConversionCode = 128;
/** The same as {@link COLOR_BGR2YUV_I420}. */
export const COLOR_BGR2YUV_IYUV: ColorConversionCode = 128;
/** RGBA to I420. */
export const COLOR_RGBA2YUV_I420: ColorConversionCode = 129;
/** The same as {@link COLOR_RGBA2YUV_I420}. */
export const COLOR_RGBA2YUV_IYUV: ColorConversionCode = 129;
/** BGRA to I420. */
export const COLOR_BGRA2YUV_I420: ColorConversionCode = 130;
/** The same as {@link COLOR_BGRA2YUV_I420}. */
export const COLOR_BGRA2YUV_IYUV: ColorConversionCode = 130;
/** RGB to YV12. */
export const COLOR_RGB2YUV_YV12: ColorConversionCode = 131;
/** BGR to YV12. */
export const COLOR_BGR2YUV_YV12: ColorConversionCode = 132;
/** RGBA to YV12. */
export const COLOR_RGBA2YUV_YV12: ColorConversionCode = 133;
/** BGRA to YV12. */
export const COLOR_BGRA2YUV_YV12: ColorConversionCode = 134;
/** RGB to UYVY. */
export const COLOR_RGB2YUV_UYVY: ColorConversionCode = 143;
/** BGR to UYVY. */
export const COLOR_BGR2YUV_UYVY: ColorConversionCode = 144;
/** RGBA to UYVY. */
export const COLOR_RGBA2YUV_UYVY: ColorConversionCode = 145;
/** BGRA to UYVY. */
export const COLOR_BGRA2YUV_UYVY: ColorConversionCode = 146;
/** RGB to YUY2. */
export const COLOR_RGB2YUV_YUY2: ColorConversionCode = 147;
/** The same as {@link COLOR_RGB2YUV_YUY2}. */
export const COLOR_RGB2YUV_YUYV: ColorConversionCode = 147;
/** BGR to YUY2. */
export const COLOR_BGR2YUV_YUY2: ColorConversionCode = 148;
/** The same as {@link COLOR_BGR2YUV_YUY2}. */
export const COLOR_BGR2YUV_YUYV: ColorConversionCode = 148;
/** RGB to YVYU. */
export const COLOR_RGB2YUV_YVYU: ColorConversionCode = 149;
/** BGR to YVYU. */
export const COLOR_BGR2YUV_YVYU: ColorConversionCode = 150;
/** RGBA to YUY2. */
export const COLOR_RGBA2YUV_YUY2: ColorConversionCode = 151;
/** The same as {@link COLOR_RGBA2YUV_YUY2}. */
export const COLOR_RGBA2YUV_YUYV: ColorConversionCode = 151;
/** BGRA to YUY2. */
export const COLOR_BGRA2YUV_YUY2: ColorConversionCode = 152;
/** The same as {@link COLOR_BGRA2YUV_YUY2}. */
export const COLOR_BGRA2YUV_YUYV: ColorConversionCode = 152;
/** RGBA to YVYU. */
export const COLOR_RGBA2YUV_YVYU: ColorConversionCode = 153;
/** BGRA to YVYU. */
export const COLOR_BGRA2YUV_YVYU: ColorConversionCode = 154;
