import { CV_8U, CV_16U, CV_32F, type Depth, type Mat, type OutputOptions } from '@cv/core';
import { COLOUR_DEPTHS } from '../channels/convert.js';
import * as codes from './codes/spaces.js';
import { type ColorConversionCode, type Conversions, sameSize } from './conversion.js';
import { convertCieKernel, convertHueKernel, transformColourKernel } from './kernels.js';
import { type Matrices, xyz, yCrCb, yuv } from './matrices.js';

/** The arguments that the kernels of these spaces start with. */
type Images = [src: Mat, dst: Mat, isRgb: boolean, toRgb: boolean];

interface Space {
  readonly depths: readonly Depth[];
  convert(images: Images, options: OutputOptions): void;
}

const BYTES_AND_FLOATS: readonly Depth[] = [CV_8U, CV_32F];

function linear(matrices: Matrices): Space {
  const rowsFor = (middle: number) => [matrices(middle, false), matrices(middle, true)];
  const rows: Record<number, number[][]> = {
    [CV_8U]: rowsFor(128),
    [CV_16U]: rowsFor(32768),
    [CV_32F]: rowsFor(0.5),
  };
  return {
    depths: COLOUR_DEPTHS,
    convert(images, options) {
      const [src, , , toRgb] = images;
      transformColourKernel.run([...images, rows[src.depth][Number(toRgb)]], options);
    },
  };
}

function hue(name: 'HSV' | 'HLS', range: 'half' | 'full'): Space {
  return {
    depths: BYTES_AND_FLOATS,
    convert(images, options) {
      const [, , , toRgb] = images;
      // OpenCV writes a full turn as 256, and reads it as 255.
      const fullTurn = toRgb ? 255 : 256;
      convertHueKernel.run([...images, name === 'HLS', range === 'full' ? fullTurn : 180], options);
    },
  };
}

function cie(name: 'Lab' | 'Luv', gamma: 'sRGB' | 'linear'): Space {
  return {
    depths: BYTES_AND_FLOATS,
    convert: (images, options) =>
      convertCieKernel.run([...images, name === 'Luv', gamma === 'linear'], options),
  };
}

/** The conversions of a space. Its codes go from BGR, from RGB, to BGR and to RGB. */
function fourWays({ depths, convert }: Space, ...list: ColorConversionCode[]): Conversions {
  return list.map((code, i) => {
    const [isRgb, toRgb] = [i % 2 === 1, i >= 2];
    const run = sameSize((src, dst, options) => convert([src, dst, isRgb, toRgb], options));
    return [code, { depths, channels: toRgb ? [3] : [3, 4], gives: 3, optionalAlpha: toRgb, run }];
  });
}

/** Between the RGB orders and the colour spaces of three full channels. */
export function spaceConversions(): Conversions {
  return [
    fourWays(
      linear(xyz),
      codes.COLOR_BGR2XYZ,
      codes.COLOR_RGB2XYZ,
      codes.COLOR_XYZ2BGR,
      codes.COLOR_XYZ2RGB,
    ),
    fourWays(
      linear(yCrCb()),
      codes.COLOR_BGR2YCrCb,
      codes.COLOR_RGB2YCrCb,
      codes.COLOR_YCrCb2BGR,
      codes.COLOR_YCrCb2RGB,
    ),
    fourWays(
      linear(yuv()),
      codes.COLOR_BGR2YUV,
      codes.COLOR_RGB2YUV,
      codes.COLOR_YUV2BGR,
      codes.COLOR_YUV2RGB,
    ),
    fourWays(
      hue('HSV', 'half'),
      codes.COLOR_BGR2HSV,
      codes.COLOR_RGB2HSV,
      codes.COLOR_HSV2BGR,
      codes.COLOR_HSV2RGB,
    ),
    fourWays(
      hue('HSV', 'full'),
      codes.COLOR_BGR2HSV_FULL,
      codes.COLOR_RGB2HSV_FULL,
      codes.COLOR_HSV2BGR_FULL,
      codes.COLOR_HSV2RGB_FULL,
    ),
    fourWays(
      hue('HLS', 'half'),
      codes.COLOR_BGR2HLS,
      codes.COLOR_RGB2HLS,
      codes.COLOR_HLS2BGR,
      codes.COLOR_HLS2RGB,
    ),
    fourWays(
      hue('HLS', 'full'),
      codes.COLOR_BGR2HLS_FULL,
      codes.COLOR_RGB2HLS_FULL,
      codes.COLOR_HLS2BGR_FULL,
      codes.COLOR_HLS2RGB_FULL,
    ),
    fourWays(
      cie('Lab', 'sRGB'),
      codes.COLOR_BGR2Lab,
      codes.COLOR_RGB2Lab,
      codes.COLOR_Lab2BGR,
      codes.COLOR_Lab2RGB,
    ),
    fourWays(
      cie('Lab', 'linear'),
      codes.COLOR_LBGR2Lab,
      codes.COLOR_LRGB2Lab,
      codes.COLOR_Lab2LBGR,
      codes.COLOR_Lab2LRGB,
    ),
    fourWays(
      cie('Luv', 'sRGB'),
      codes.COLOR_BGR2Luv,
      codes.COLOR_RGB2Luv,
      codes.COLOR_Luv2BGR,
      codes.COLOR_Luv2RGB,
    ),
    fourWays(
      cie('Luv', 'linear'),
      codes.COLOR_LBGR2Luv,
      codes.COLOR_LRGB2Luv,
      codes.COLOR_Luv2LBGR,
      codes.COLOR_Luv2LRGB,
    ),
  ].flat();
}
