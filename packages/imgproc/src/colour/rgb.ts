import { COLOUR_DEPTHS, luma, OPAQUE, reorder } from '../channels/convert.js';
import * as codes from './codes/rgb.js';
import type { Conversion, Conversions } from './conversion.js';

const COLOUR = { depths: COLOUR_DEPTHS, channels: [3, 4] };

function toGrey(isRgb: boolean): Conversion {
  return { ...COLOUR, gives: 1, run: (fn, src, _, options) => luma(fn, src, isRgb, options) };
}

function fromGrey(gives: number): Conversion {
  return {
    depths: COLOUR_DEPTHS,
    channels: [1],
    gives,
    optionalAlpha: true,
    run: (fn, src, channels, options) =>
      reorder(fn, src, channels === 4 ? [0, 0, 0, OPAQUE] : [0, 0, 0], options),
  };
}

function reordered(gives: number, colours: readonly number[]): Conversion {
  return {
    ...COLOUR,
    gives,
    run(fn, src, channels, options) {
      const alpha = src.channels === 4 ? 3 : OPAQUE;
      return reorder(fn, src, channels === 4 ? [...colours, alpha] : colours, options);
    },
  };
}

/** Between grey and the orders of red, green, blue and alpha. */
export function rgbConversions(): Conversions {
  const [kept, swapped] = [
    [0, 1, 2],
    [2, 1, 0],
  ];
  return [
    [codes.COLOR_BGR2BGRA, reordered(4, kept)],
    [codes.COLOR_BGRA2BGR, reordered(3, kept)],
    [codes.COLOR_BGR2RGBA, reordered(4, swapped)],
    [codes.COLOR_RGBA2BGR, reordered(3, swapped)],
    [codes.COLOR_BGR2RGB, reordered(3, swapped)],
    [codes.COLOR_BGRA2RGBA, reordered(4, swapped)],
    [codes.COLOR_BGR2GRAY, toGrey(false)],
    [codes.COLOR_RGB2GRAY, toGrey(true)],
    [codes.COLOR_BGRA2GRAY, toGrey(false)],
    [codes.COLOR_RGBA2GRAY, toGrey(true)],
    [codes.COLOR_GRAY2BGR, fromGrey(3)],
    [codes.COLOR_GRAY2BGRA, fromGrey(4)],
  ];
}
