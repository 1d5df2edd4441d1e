/** What each command, or a script, does to one input. */
import { writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { FeatureDetectorName } from '@cv/features2d';
import { imread } from '@cv/imgcodecs';
import { alignPhotos } from '../align/align-photos.js';
import { describerFor } from '../align/describer.js';
import { describe } from '../align/locate.js';
import { type CameraFileOptions, readCameraFile } from '../camera/files.js';
import { undistortedName, undistortFile } from '../camera/undistort-file.js';
import { detectInFile } from '../detect/detect-file.js';
import { type FinderOptions, makeFinder } from '../detect/finder.js';
import { type FeaturesOptions, findFeatures, makeDetector } from '../features/find-features.js';
import { Failure } from '../output/failure.js';
import { digestOfFile } from './digest.js';
import { failedWith, type Task } from './job.js';
import { filesOf } from './task.js';

/** Writes the files of `input` into the empty folder `out`, and gives its result. */
export type Work = (paths: { input: string; out: string }) => Promise<unknown>;

async function save(out: string, files: Readonly<Record<string, Uint8Array | string>>) {
  for (const [name, contents] of Object.entries(files)) await writeFile(join(out, name), contents);
}

async function align({ to, detector }: { to: string; detector: FeatureDetectorName }) {
  const photo = { name: to, image: await imread(to) };
  const reference = { ...photo, features: describe(describerFor(detector), photo) };
  return (async ({ input, out }) => {
    const image = await imread(input);
    const { location, files } = await alignPhotos({ name: input, image }, reference, detector);
    await save(out, files);
    const { homography, matches, inliers } = location;
    return { homography: homography.toArray(), matches: matches.length, inliers: inliers.length };
  }) satisfies Work;
}

function features(options: FeaturesOptions): Work {
  const detector = makeDetector(options);
  return async ({ input, out }) => {
    const { files, keypoints } = await findFeatures(input, detector);
    await save(out, files);
    return { count: keypoints.length };
  };
}

function undistort(options: CameraFileOptions & { camera: string; alpha?: number }): Work {
  const camera = readCameraFile('undistort', options.camera, options);
  return async ({ input, out }) => {
    const { bytes, cameraMatrix } = await undistortFile(input, camera, options.alpha);
    await save(out, { [`undistorted${parse(undistortedName(input)).ext}`]: bytes });
    return { camera_matrix: cameraMatrix.toArray() };
  };
}

function detect(options: FinderOptions): Work {
  const find = makeFinder(options);
  return async ({ input, out }) => {
    const { files, json } = await detectInFile(input, find);
    await save(out, files);
    return json;
  };
}

async function script({ script: path }: { script: string }): Promise<Work> {
  const { default: work } = await import(pathToFileURL(path).href).catch((cause) => {
    throw new Failure(`batch: cannot load ${path}: ${failedWith(cause).error}`);
  });
  if (typeof work === 'function') return work;
  throw new Failure(`batch: ${path} must export a function of { input, out } as its default`);
}

const PREPARERS = { align, features, undistort, detect, script };

/** Reads what all the inputs share, such as the reference photograph. */
export async function prepare(task: Task): Promise<Work> {
  // TASK_OPTIONS stands for these types, which a task loses on its way through JSON.
  const preparer = PREPARERS[task.command] as (options: unknown) => Work | Promise<Work>;
  for (const { path, digest } of filesOf(task)) {
    if ((await digestOfFile(path)) !== digest)
      throw new Failure(`batch: ${path} has changed since the batch began`);
  }
  return preparer(task.options);
}
