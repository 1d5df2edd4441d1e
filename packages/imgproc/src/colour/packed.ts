import { CV_8U } from '@cv/core';
import { luma } from '../channels/convert.js';
import * as codes from './codes/packed.js';
import { type Conversion, type Conversions, sameSize } from './conversion.js';
import { packColourKernel, premultiplyColourKernel, unpackColourKernel } from './kernels.js';

type Order = 'GRAY' | 'BGR' | 'RGB' | 'BGRA' | 'RGBA';
type Bits = 565 | 555;

const BYTES = [CV_8U] as const;

function pack(order: Order, bits: Bits): Conversion {
  const isRgb = order.startsWith('RGB');
  const run = sameSize((src, dst, options) =>
    packColourKernel.run([src, dst, isRgb, bits === 565], options),
  );
  return { depths: BYTES, channels: order === 'GRAY' ? [1] : [3, 4], gives: 2, run };
}

function unpack(bits: Bits, order: Order): Conversion {
  const isRgb = order.startsWith('RGB');
  const run = sameSize((src, dst, options) =>
    unpackColourKernel.run([src, dst, isRgb, bits === 565], options),
  );
  const source = { depths: BYTES, channels: [2] };
  if (order !== 'GRAY') return { ...source, gives: order.length, optionalAlpha: true, run };
  return {
    ...source,
    gives: 1,
    run: (fn, src, _, options) =>
      luma(fn, run(fn, src, 3, { ...options, dst: null }), false, options),
  };
}

function premultiply(undoes: boolean): Conversion {
  const run = sameSize((src, dst, options) =>
    premultiplyColourKernel.run([src, dst, undoes], options),
  );
  return { depths: BYTES, channels: [4], gives: 4, run };
}

/** To and from pixels of 16 bits, and premultiplied alpha. */
export function packedConversions(): Conversions {
  return [
    [codes.COLOR_GRAY2BGR565, pack('GRAY', 565)],
    [codes.COLOR_BGR2BGR565, pack('BGR', 565)],
    [codes.COLOR_RGB2BGR565, pack('RGB', 565)],
    [codes.COLOR_BGRA2BGR565, pack('BGRA', 565)],
    [codes.COLOR_RGBA2BGR565, pack('RGBA', 565)],
    [codes.COLOR_BGR5652GRAY, unpack(565, 'GRAY')],
    [codes.COLOR_BGR5652BGR, unpack(565, 'BGR')],
    [codes.COLOR_BGR5652RGB, unpack(565, 'RGB')],
    [codes.COLOR_BGR5652BGRA, unpack(565, 'BGRA')],
    [codes.COLOR_BGR5652RGBA, unpack(565, 'RGBA')],
    [codes.COLOR_GRAY2BGR555, pack('GRAY', 555)],
    [codes.COLOR_BGR2BGR555, pack('BGR', 555)],
    [codes.COLOR_RGB2BGR555, pack('RGB', 555)],
    [codes.COLOR_BGRA2BGR555, pack('BGRA', 555)],
    [codes.COLOR_RGBA2BGR555, pack('RGBA', 555)],
    [codes.COLOR_BGR5552GRAY, unpack(555, 'GRAY')],
    [codes.COLOR_BGR5552BGR, unpack(555, 'BGR')],
    [codes.COLOR_BGR5552RGB, unpack(555, 'RGB')],
    [codes.COLOR_BGR5552BGRA, unpack(555, 'BGRA')],
    [codes.COLOR_BGR5552RGBA, unpack(555, 'RGBA')],
    [codes.COLOR_RGBA2mRGBA, premultiply(false)],
    [codes.COLOR_mRGBA2RGBA, premultiply(true)],
  ];
}
