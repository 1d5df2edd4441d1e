import { drawColorDisp } from '@cv/calib3d';
import { CMP_GE, CV_16U, CvError, compare, countNonZero, type Mat } from '@cv/core';
import { imencode, imread } from '@cv/imgcodecs';
import type { Rig } from '../camera/files.js';
import { Failure } from '../output/failure.js';
import type { Report } from '../output/progress.js';
import { pointCloud } from './cloud.js';
import { chooseDevice, matchOnDevice } from './device.js';
import { METHODS, type Method, type Pair, type Search, SUBPIXELS } from './match.js';
import { findRange } from './range.js';
import { rectify } from './rectify.js';

export interface StereoJob {
  method: Method;
  /** Default: as many as the pair needs. */
  disparities?: number;
  /** In MiB. */
  maxMemory?: number;
  rig?: Rig;
  /** The number of a device to match on. Default: none. */
  device?: number;
}

export interface StereoSummary {
  method: Method;
  width: number;
  height: number;
  disparities: number;
  /** The share of pixels that have a disparity. */
  matched: number;
  /** If a device was asked for: its name, and the backend that did the search. */
  device?: string;
  backend?: string;
  points?: number;
  Q?: unknown;
}

const STEPS = 4;

/** Matches two photographs, and gives the files of `cv stereo` by name. */
export async function matchFiles(
  paths: readonly [string, string],
  { method, disparities, maxMemory, rig, device }: StereoJob,
  report: Report,
): Promise<{ files: Record<string, Uint8Array>; summary: StereoSummary }> {
  const deviceName = device === undefined ? undefined : await chooseDevice(device);
  const photographs = await readPair(paths);
  report(1, STEPS);
  const rectified = rig && rectify(rig, photographs, paths);
  const pair = rectified?.pair ?? photographs;
  const range = disparities ?? findRange(pair, paths, rig !== undefined);
  report(2, STEPS);
  const search = (images: Pair) =>
    match(method, images, { range, maxBytes: maxMemory && maxMemory * 2 ** 20 });
  const onDevice = device === undefined ? undefined : matchOnDevice(pair, search);
  const map = onDevice?.map ?? search(pair);
  report(3, STEPS);

  const pictures = {
    'disparity.png': map.convertTo(CV_16U),
    'colour.png': drawColorDisp(map, range * SUBPIXELS),
    ...(rectified && { 'rectified-left.png': pair[0], 'rectified-right.png': pair[1] }),
  };
  const encode = async ([name, picture]: [string, Mat]) =>
    [name, (await imencode('.png', picture)).buf] as const;
  const files: Record<string, Uint8Array> = Object.fromEntries(
    await Promise.all(Object.entries(pictures).map(encode)),
  );
  const matched = countNonZero(compare(map, 0, CMP_GE)) / map.total();
  const summary: StereoSummary = { method, ...map.size, disparities: range, matched };
  if (onDevice) Object.assign(summary, { device: deviceName, backend: onDevice.backend });
  if (rectified) {
    const { bytes, points } = pointCloud(map, pair[0], rectified.Q);
    files['cloud.ply'] = bytes;
    Object.assign(summary, { points, Q: rectified.Q.toArray() });
  }
  report(STEPS, STEPS);
  return { files, summary };
}

async function readPair(paths: readonly [string, string]): Promise<Pair> {
  const pair = [await imread(paths[0]), await imread(paths[1])] as const;
  const [left, right] = pair.map(({ cols, rows }) => `${cols}×${rows}`);
  if (left === right) return pair;
  throw new Failure(
    `stereo: ${paths[0]} is ${left} and ${paths[1]} is ${right}; a pair must be of one size`,
  );
}

function match(method: Method, pair: Pair, search: Search): Mat {
  try {
    return METHODS[method](pair, search);
  } catch (error) {
    const problem = error instanceof CvError && /the search needs [^;]*/.exec(error.message);
    if (!problem) throw error;
    throw new Failure(
      `stereo: ${problem[0]}; use smaller images or fewer --disparities, or raise --max-memory`,
    );
  }
}
