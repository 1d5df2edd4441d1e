import type { InputArray, Mat } from '@cv/core';
import { argumentError, checkOptions, describe, either, inputImage } from '@cv/core/internal';
import { bayerConversions } from './bayer.js';
import type { ColorConversionCode, Conversion, CvtColorOptions } from './conversion.js';
import { packedConversions } from './packed.js';
import { rgbConversions } from './rgb.js';
import { spaceConversions } from './spaces.js';
import { yuvConversions } from './yuv.js';

let conversions: Map<ColorConversionCode, Conversion> | undefined;

function conversionOf(fn: string, code: ColorConversionCode): Conversion {
  conversions ??= new Map([
    ...rgbConversions(),
    ...spaceConversions(),
    ...yuvConversions(),
    ...bayerConversions(),
    ...packedConversions(),
  ]);
  const conversion = conversions.get(code);
  if (conversion) return conversion;
  throw argumentError(fn, 'code', 'a COLOR_* constant, such as COLOR_BGR2GRAY', describe(code));
}

function resultChannels(fn: string, { gives, optionalAlpha }: Conversion, dstCn = 0): number {
  if (dstCn === 0) return gives;
  const choices = optionalAlpha ? [0, 3, 4] : [0, gives];
  if (choices.includes(dstCn)) return dstCn;
  throw argumentError(fn, 'dstCn', `${either(choices)} for this code`, describe(dstCn));
}

/**
 * Converts an image from one colour space or layout to another, in the same depth.
 *
 * Red, green and blue run to 255 in CV_8U, to 65535 in CV_16U and to 1 in CV_32F. Every code takes
 * CV_8U. Grey, the RGB orders, XYZ, YCrCb and YUV also take CV_16U and CV_32F; HSV, HLS, Lab and Luv
 * CV_32F; Bayer mosaics CV_16U. Wherever BGR or RGB goes in, a fourth channel may follow.
 */
export function cvtColor(
  src: InputArray,
  code: ColorConversionCode,
  options: CvtColorOptions = {},
): Mat {
  const fn = 'cvtColor';
  const conversion = conversionOf(fn, code);
  const image = inputImage(fn, 'src', src, conversion);
  checkOptions(fn, options);
  return conversion.run(fn, image, resultChannels(fn, conversion, options.dstCn), options);
}
