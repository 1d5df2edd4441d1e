import type { Picture } from './scene.js';

const NAMES: Readonly<Record<number, string>> = { 1: '', 3: 'BGR', 4: 'BGRA' };

function valuesAt(picture: Picture, pixel: number): number[] {
  const { rgba, values, channels, elementType } = picture;
  if (values.length === 0) {
    return [...rgba.subarray(4 * pixel, 4 * pixel + channels)].reverse();
  }
  const bytes = values.length / (picture.width * picture.height);
  const own = Uint8Array.from(values.subarray(pixel * bytes, (pixel + 1) * bytes));
  return [...new globalThis[`${elementType}Array`](own.buffer)];
}

/** The position of a pixel and the matrix's own values there: `(12, 40)  B 3  G 17  R 250`. */
export function readOut(picture: Picture, { x, y }: { x: number; y: number }): string {
  if (!(x >= 0 && y >= 0 && x < picture.width && y < picture.height)) return '';
  const values = valuesAt(picture, y * picture.width + x).map((value, channel) => {
    const text = Number.isInteger(value) ? value : Number(value.toPrecision(6));
    return `${NAMES[picture.channels].charAt(channel)} ${text}`.trim();
  });
  return [`(${x}, ${y})`, ...values].join('  ');
}
