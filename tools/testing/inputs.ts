// Inputs that are the same on every run. None depends on a kernel.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import sharp from 'sharp';
import { onTestFinished } from 'vitest';
import { Mat } from '../../packages/core/src/index.js';
import { channelsOf, depthOf, INTEGER_RANGES, makeType } from '../../packages/core/src/internal.js';

/** CV_8U to CV_64F. */
export const DEPTHS = [0, 1, 2, 3, 4, 5, 6];

/** A generator of numbers in [0, 1): Tommy Ettinger's Mulberry32. */
export function random(seed = 1) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** Uniform values in [low, high): by default an integer depth's range up to 16 bits, or ±100. */
export function noise(shape, type = 0, { seed = 1, low = undefined, high = undefined } = {}) {
  const mat = Mat.zeros(shape, type);
  const range = INTEGER_RANGES[mat.depth];
  const from = low ?? (range ? Math.max(range[0], -65536) : -100);
  const to = high ?? (range ? Math.min(range[1], 65535) + 1 : 100);
  const next = random(seed);
  const { data } = mat;
  for (let i = 0; i < data.length; i++) {
    const value = from + next() * (to - from);
    data[i] = range ? Math.floor(value) : value;
  }
  return mat;
}

/** The path of a file in assets/. */
export const asset = (name) => fileURLToPath(new URL(`../../assets/${name}`, import.meta.url));

/** A picture from assets/, as grey (its green channel) or BGR. */
export async function loadAsset(name, channels = 1) {
  const { data, info } = await sharp(asset(name))
    .toColourspace('srgb')
    .removeAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  const mat = Mat.zeros([info.height, info.width], makeType(0, channels));
  const pixels = mat.data;
  for (let i = 0; i < mat.total(); i++) {
    for (let c = 0; c < channels; c++)
      pixels[i * channels + c] = data[3 * i + (channels === 1 ? 1 : 2 - c)];
  }
  return mat;
}

const astronaut = await loadAsset('astronaut.png', 3);

/** Part of a photograph, with values from 0 to 255 (halved for CV_8S), repeated past 256×256. */
export function photo([rows, cols] = [37, 53], type = 0) {
  const mat = Mat.zeros([rows, cols], type);
  const channels = channelsOf(type);
  const [top, left] = [
    Math.max(0, Math.min(30, 256 - rows)),
    Math.max(0, Math.min(80, 256 - cols)),
  ];
  const [from, to] = [astronaut.data, mat.data];
  for (let y = 0, i = 0; y < rows; y++) {
    for (let x = 0; x < cols; x++) {
      const pixel = 3 * (((top + y) % 256) * 256 + ((left + x) % 256));
      for (let c = 0; c < channels; c++)
        to[i++] = from[pixel + (channels === 1 ? 1 : c % 3)] >> +(depthOf(type) === 1);
    }
  }
  return mat;
}

/** The values of a matrix or view, packed. */
export function packed(mat) {
  if (mat.isContinuous()) return mat.data;
  return new mat.data.constructor(mat.toArray().flat(Infinity));
}

/** The same values as a view into the middle of a larger matrix, which is filled with 77. */
export function asView(mat) {
  const parent = Mat.zeros([mat.rows + 2, mat.cols + 3], mat.type);
  parent.data.fill(77);
  const [values, length] = [packed(mat), mat.cols * mat.channels];
  for (let y = 0; y < mat.rows; y++) {
    parent.data.set(
      values.subarray(y * length, (y + 1) * length),
      (y + 1) * parent.step1() + mat.channels,
    );
  }
  return parent.roi([1, 1, mat.cols, mat.rows]);
}

/** An empty folder that is removed when the test ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'cv-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
