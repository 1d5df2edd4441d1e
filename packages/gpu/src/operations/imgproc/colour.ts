/** The conversions that rearrange colours: grey, orders, packed pixels, video and mosaics. */
import type { Mat } from '@cv/core';
import type * as channels from '@cv/imgproc/kernels/channels';
import type * as declared from '@cv/imgproc/kernels/colour';
import { type DeviceKernel, deviceKernel } from '../../dispatch/device-kernel.js';
import { eachPixel, threads } from '../../dispatch/grid.js';
import { typeOf } from '../../programs/types.js';

const operations = ['cvtColor'];

const eachPair = ({ cols, rows }: Mat) => threads([cols / 2, rows]);

export const colourKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof channels.colourToGreyKernel>('colourToGrey', {
    operations,
    run([src, dst, isRgb], gpu) {
      const args = { src, dst, isRgb };
      gpu.launch('imgproc/channels.cu:colourToGrey', { T: typeOf(src) }, eachPixel(dst), args);
    },
  }),
  deviceKernel<typeof channels.reorderColourKernel>('reorderColour', {
    operations,
    pointwise: true,
    run([src, dst, order], gpu) {
      const args = { src, dst, order };
      gpu.launch('imgproc/channels.cu:reorderColour', { T: typeOf(src) }, eachPixel(dst), args);
    },
  }),
  deviceKernel<typeof declared.packColourKernel>('packColour', {
    operations,
    run([src, dst, isRgb, hasSixGreenBits], gpu) {
      const args = { src, dst, isRgb, greenBits: hasSixGreenBits ? 6 : 5 };
      gpu.launch('imgproc/packed_colour.cu:packColour', {}, eachPixel(dst), args);
    },
  }),
  deviceKernel<typeof declared.unpackColourKernel>('unpackColour', {
    operations,
    run([src, dst, isRgb, hasSixGreenBits], gpu) {
      const args = { src, dst, isRgb, greenBits: hasSixGreenBits ? 6 : 5 };
      gpu.launch('imgproc/packed_colour.cu:unpackColour', {}, eachPixel(dst), args);
    },
  }),
  deviceKernel<typeof declared.premultiplyColourKernel>('premultiplyColour', {
    operations,
    pointwise: true,
    run([src, dst, undoes], gpu) {
      const args = { src, dst, undoes };
      gpu.launch('imgproc/packed_colour.cu:premultiplyColour', {}, eachPixel(dst), args);
    },
  }),
  deviceKernel<typeof declared.decodeYuvKernel>('decodeYuv', {
    operations,
    run([src, dst, isRgb, layout, vFirst], gpu) {
      const args = { src, dst, isRgb, layout, vFirst };
      gpu.launch('imgproc/yuv.cu:decodeYuv', { T: 'u8' }, eachPair(dst), args);
    },
  }),
  deviceKernel<typeof declared.encodeYuvKernel>('encodeYuv', {
    operations,
    run([src, dst, isRgb, layout, vFirst], gpu) {
      const args = { src, dst, isRgb, layout, vFirst };
      gpu.launch('imgproc/yuv.cu:encodeYuv', { T: 'u8' }, eachPair(src), args);
    },
  }),
  deviceKernel<typeof declared.demosaicKernel>('demosaic', {
    operations,
    run([src, dst, firstX, firstY, followsEdges], gpu) {
      const args = { src, dst, firstX, firstY, followsEdges };
      gpu.launch('imgproc/bayer.cu:demosaic', { T: typeOf(src) }, eachPixel(dst), args);
    },
  }),
];
