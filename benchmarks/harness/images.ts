/** Inputs for workloads. Each call gives a new matrix, with the same values on every run. */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  CV_8S,
  CV_8U,
  CV_8UC1,
  CV_MAKETYPE,
  Mat,
  type Shape,
  type Size,
  type SizeLike,
} from '@cv/core';
import { channelsOf, depthOf, writeFileWhole } from '@cv/core/internal';
import { getDataPath, sz1080p } from '@cv/perf';
import { fillWithNoise } from '@cv/perf/internal';

const DECODER = fileURLToPath(new URL('decode.mjs', import.meta.url));
const CACHE = fileURLToPath(new URL('../../node_modules/.cache/cv-bench', import.meta.url));

function decoded(name: string, grey: boolean, size?: Size): Mat {
  const path = getDataPath(name);
  const request = JSON.stringify({ path, grey, size });
  const key = createHash('sha1').update(`${request} ${statSync(path).mtimeMs}`);
  const cached = join(CACHE, key.digest('hex'));
  if (!existsSync(cached)) {
    const bytes = execFileSync(process.execPath, [DECODER, request], { maxBuffer: Infinity });
    mkdirSync(CACHE, { recursive: true });
    writeFileWhole('picture', cached, (write) => write(bytes));
  }
  const bytes = readFileSync(cached);
  const shape = [bytes.readInt32LE(0), bytes.readInt32LE(4)];
  return Mat.wrap(bytes.subarray(8), shape, grey ? 1 : 3);
}

/** Repeats or drops the channels of a BGR image. */
function withChannels(image: Mat, channels: number): Mat {
  if (channels === image.channels) return image;
  const result = Mat.zeros(image.shape, CV_MAKETYPE(CV_8U, channels));
  const [from, to] = [image.data, result.data];
  for (let pixel = 0, i = 0; i < to.length; pixel += 3) {
    for (let channel = 0; channel < channels; channel++) to[i++] = from[pixel + (channel % 3)];
  }
  return result;
}

/**
 * A picture from the data folder in any type, with values from 0 to 255 (less 128 for `CV_8S`).
 * Given a size, it is scaled and cropped to that.
 */
export function picture(name: string, type = CV_8UC1, size?: SizeLike): Mat {
  const channels = channelsOf(type);
  const fitted = size && ('width' in size ? size : { width: size[0], height: size[1] });
  const image = withChannels(decoded(name, channels === 1, fitted), channels);
  return image.convertTo(depthOf(type), { beta: depthOf(type) === CV_8S ? -128 : 0 });
}

export interface PhotoOptions {
  /** Default: 1080p. */
  size?: SizeLike;
  /** Another photograph, for an operation with two inputs. */
  second?: boolean;
}

/** The standard input: a photograph at 1080p, grey by default. */
export function photo(type = CV_8UC1, { size = sz1080p, second = false }: PhotoOptions = {}): Mat {
  return picture(second ? 'opencv/leuvenA.jpg' : 'opencv/aloeL.jpg', type, size);
}

/** Uniform noise over an integer depth's whole range, or from -1 to 1. */
export function noise(shape: Shape, type = CV_8UC1, seed = 0): Mat {
  const mat = Mat.zeros(shape, type);
  fillWithNoise(mat, seed);
  return mat;
}

/** The same values as a view into a larger matrix, with gaps between its rows. */
export function viewOf(mat: Mat): Mat {
  const parent = Mat.zeros([mat.rows + 2, mat.cols + 3], mat.type);
  return mat.copyTo(parent.roi([1, 1, mat.cols, mat.rows]));
}
