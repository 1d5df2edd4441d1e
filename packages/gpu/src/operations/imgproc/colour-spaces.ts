/** The conversions between the RGB orders and the colour spaces of three full channels. */
import { CV_8U } from '@cv/core';
import type * as declared from '@cv/imgproc/kernels/colour';
import { type DeviceKernel, deviceKernel } from '../../dispatch/device-kernel.js';
import { eachPixel } from '../../dispatch/grid.js';
import { typeOf } from '../../programs/types.js';

const operations = ['cvtColor'];

/** From the units of a formula to bytes: three scales, and then three offsets. */
type Scaling = readonly number[];

const UNIT: Scaling = [255, 255, 255, 0, 0, 0];
const LAB: Scaling = [2.55, 1, 1, 0, 128, 128];
const LUV: Scaling = [2.55, 255 / 354, 255 / 262, 0, (134 * 255) / 354, (140 * 255) / 262];

function inverse(scaling: Scaling): Scaling {
  const rounded = scaling.map(Math.fround);
  return rounded.map((value, i) => (i < 3 ? 1 / value : -value / rounded[i - 3]));
}

function scalingsOf(space: Scaling, toRgb: boolean) {
  return { fromBytes: inverse(toRgb ? space : UNIT), toBytes: toRgb ? UNIT : space };
}

/** Rows of three weights and an offset, with 13 bits of fraction. The offset rounds the sum. */
const inFixedPoint = (rows: readonly number[]) =>
  rows.map((value, i) => (i % 4 === 3 ? value + 0.5 : value) * 2 ** 13);

export const colourSpaceKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.transformColourKernel>('transformColour', {
    operations,
    pointwise: true,
    run([src, dst, isRgb, toRgb, rows], gpu) {
      const isBytes = src.depth === CV_8U;
      const macros = { T: typeOf(src), WEIGHT: isBytes ? 'i32' : 'f32' };
      const args = { src, dst, isRgb, toRgb, rows: isBytes ? inFixedPoint(rows) : rows };
      gpu.launch('imgproc/linear_colour.cu:transformColour', macros, eachPixel(dst), args);
    },
  }),
  deviceKernel<typeof declared.convertHueKernel>('convertHue', {
    operations,
    pointwise: true,
    run([src, dst, isRgb, toRgb, isHls, hueRange], gpu) {
      const entry = src.depth === CV_8U && !toRgb && !isHls ? 'bytesToHsv' : 'convertHue';
      const scalings = scalingsOf([hueRange / 360, 255, 255, 0, 0, 0], toRgb);
      const args = { src, dst, isRgb, toRgb, isHls, hueRange, ...scalings };
      gpu.launch(`imgproc/hue.cu:${entry}`, { T: typeOf(src) }, eachPixel(dst), args);
    },
  }),
  deviceKernel<typeof declared.convertCieKernel>('convertCie', {
    operations,
    pointwise: true,
    run([src, dst, isRgb, toRgb, isLuv, isLinear], gpu) {
      const scalings = scalingsOf(isLuv ? LUV : LAB, toRgb);
      const args = { src, dst, isRgb, toRgb, isLuv, isLinear, ...scalings };
      gpu.launch('imgproc/cie.cu:convertCie', { T: typeOf(src) }, eachPixel(dst), args);
    },
  }),
];
