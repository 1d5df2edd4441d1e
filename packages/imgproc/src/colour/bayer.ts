import { CV_8U, CV_16U } from '@cv/core';
import { argumentError } from '@cv/core/internal';
import * as codes from './codes/bayer.js';
import {
  type ColorConversionCode,
  type Conversion,
  type Conversions,
  sameSize,
} from './conversion.js';
import { demosaicKernel } from './kernels.js';

/** The x and y of blue in RGGB, GRBG, BGGR and GBRG. The codes to RGB are those of other patterns. */
const BLUE_AT = [
  [1, 1],
  [0, 1],
  [0, 0],
  [1, 0],
];

/** The codes take RGGB, GRBG, BGGR and GBRG. */
function patterns(
  gives: number,
  followsEdges: boolean,
  ...list: ColorConversionCode[]
): Conversions {
  return list.map((code, i) => {
    const [x, y] = BLUE_AT[i];
    const demosaic = sameSize((src, dst, options) =>
      demosaicKernel.run([src, dst, x, y, followsEdges], options),
    );
    const run: Conversion['run'] = (fn, src, channels, options) => {
      if (src.rows >= 3 && src.cols >= 3) return demosaic(fn, src, channels, options);
      throw argumentError(fn, 'src', 'at least 3×3 for a Bayer mosaic', String(src), 'BAD_SIZE');
    };
    return [code, { depths: [CV_8U, CV_16U], channels: [1], gives, optionalAlpha: gives > 1, run }];
  });
}

/** From the mosaics of camera sensors. */
export function bayerConversions(): Conversions {
  return [
    patterns(
      1,
      false,
      codes.COLOR_BayerRGGB2GRAY,
      codes.COLOR_BayerGRBG2GRAY,
      codes.COLOR_BayerBGGR2GRAY,
      codes.COLOR_BayerGBRG2GRAY,
    ),
    patterns(
      3,
      false,
      codes.COLOR_BayerRGGB2BGR,
      codes.COLOR_BayerGRBG2BGR,
      codes.COLOR_BayerBGGR2BGR,
      codes.COLOR_BayerGBRG2BGR,
    ),
    patterns(
      4,
      false,
      codes.COLOR_BayerRGGB2BGRA,
      codes.COLOR_BayerGRBG2BGRA,
      codes.COLOR_BayerBGGR2BGRA,
      codes.COLOR_BayerGBRG2BGRA,
    ),
    patterns(
      3,
      true,
      codes.COLOR_BayerRGGB2BGR_EA,
      codes.COLOR_BayerGRBG2BGR_EA,
      codes.COLOR_BayerBGGR2BGR_EA,
      codes.COLOR_BayerGBRG2BGR_EA,
    ),
  ].flat();
}
