/** Prints the accuracy of the robust methods beside PoseLib's and OpenCV's, and writes it into docs/pose.md. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import {
  computeCorrespondEpilines,
  findFundamentalMat,
  findHomography,
  RANSAC,
  solvePnPRansac,
} from '@cv/calib3d';
import { perspectiveTransform } from '@cv/core';
import { pythonWith } from '../../../tools/reference/python.mjs';
import { withPart } from '../../page/page.js';
import { markdownTable } from '../../page/tables.js';
import { planePhotographs, stereoPhotographs } from './photographs.js';
import {
  CAMERA_MATRIX,
  type Conditions,
  listOf,
  type Points,
  pixelsOf,
  planeScene,
  poseScene,
  type Scene,
  stereoScene,
} from './scenes.js';

type Model = number[] | null;

interface Task {
  /** Its name in peers.py. */
  kind: string;
  threshold: number;
  ours(scene: Scene, threshold: number): ArrayLike<number> | null | undefined;
  /** How far the model is from each exact pair, in pixels. */
  errors(model: number[], first: Points, second: Points): number[];
}

const square = (model: number[]) => [0, 3, 6].map((at) => model.slice(at, at + 3));
const distances = (a: Points, b: Points) =>
  a.map(([x, y], i) => Math.hypot(x - b[i][0], y - b[i][1]));
const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

const POSE: Task = {
  kind: 'pose',
  threshold: 8,
  ours({ first, second }, reprojectionError) {
    const { success, rvec, tvec } = solvePnPRansac(first, second, CAMERA_MATRIX, null, {
      reprojectionError,
    });
    return success ? [...rvec.data, ...tvec.data] : null;
  },
  errors: (model, points, pixels) =>
    distances(pixelsOf(points, model.slice(0, 3), model.slice(3)), pixels),
};
const HOMOGRAPHY: Task = {
  kind: 'homography',
  threshold: 3,
  ours: ({ first, second }, ransacReprojThreshold) =>
    findHomography(first, second, { method: RANSAC, ransacReprojThreshold }).H?.data,
  errors: (model, first, second) =>
    distances(listOf(perspectiveTransform([first], square(model))), second),
};
const FUNDAMENTAL: Task = {
  kind: 'fundamental',
  threshold: 3,
  ours: ({ first, second }, ransacReprojThreshold) =>
    findFundamentalMat(first, second, { ransacReprojThreshold }).F?.data,
  errors(model, first, second) {
    const lines = computeCorrespondEpilines(first, 1, square(model)).data;
    return second.map(([x, y], i) =>
      Math.abs(lines[3 * i] * x + lines[3 * i + 1] * y + lines[3 * i + 2]),
    );
  },
};

const TRIALS = 50;
const trials =
  (make: (conditions: Conditions, seed: number) => Scene, conditions: Conditions) => () =>
    Array.from({ length: TRIALS }, (_, seed) => make(conditions, seed));

const ROWS: [name: string, task: Task, scenes: () => Scene[]][] = [
  ['pose, 50% outliers', POSE, trials(poseScene, { count: 300, outliers: 0.5 })],
  ['pose, 70% outliers', POSE, trials(poseScene, { count: 300, outliers: 0.7 })],
  ['pose, uneven noise', POSE, trials(poseScene, { count: 300, outliers: 0.5, uneven: true })],
  ['pose of a plane', POSE, trials(poseScene, { count: 300, outliers: 0.5, planar: 1 })],
  ['pose, 20 points', POSE, trials(poseScene, { count: 20, outliers: 0.3 })],
  ['homography, 50% outliers', HOMOGRAPHY, trials(planeScene, { count: 300, outliers: 0.5 })],
  [
    'homography, uneven noise',
    HOMOGRAPHY,
    trials(planeScene, { count: 300, outliers: 0.5, uneven: true }),
  ],
  ['homography, photographs', HOMOGRAPHY, planePhotographs],
  ['fundamental, 50% outliers', FUNDAMENTAL, trials(stereoScene, { count: 300, outliers: 0.5 })],
  [
    'fundamental, uneven noise',
    FUNDAMENTAL,
    trials(stereoScene, { count: 300, outliers: 0.5, uneven: true }),
  ],
  [
    'fundamental, 90% on a plane',
    FUNDAMENTAL,
    trials(stereoScene, { count: 300, outliers: 0.3, planar: 0.9 }),
  ],
  ['fundamental, photographs', FUNDAMENTAL, stereoPhotographs],
];

/** A model whose mean error is above this many pixels has failed, as has no model. */
const FAILURE = 5;
const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const python = pythonWith('poselib-2.0.5', ['poselib==2.0.5', 'opencv-python-headless==4.13.*']);

/** For each scene, our model and then each peer's. */
function modelsOf({ kind, threshold, ours }: Task, scenes: Scene[]): Model[][] {
  const problems = scenes.map(({ first, second }) => ({
    kind,
    first,
    second,
    threshold,
    cameraMatrix: CAMERA_MATRIX,
  }));
  const input = JSON.stringify(problems);
  const peers: Model[][] = JSON.parse(
    execFileSync(python, [here('peers.py')], { input, encoding: 'utf8' }),
  );
  return scenes.map((scene, i) => {
    const model = ours(scene, threshold);
    return [model ? Array.from(model) : null, ...peers[i]];
  });
}

function cellOf(errors: number[]): string {
  const passed = errors.filter((error) => error <= FAILURE);
  const failures = errors.length - passed.length;
  return mean(passed).toFixed(3) + (failures > 0 ? ` (${failures} failed)` : '');
}

const table = [['task', '@cv', 'PoseLib 2.0.5', 'OpenCV 4.13', 'its `USAC_MAGSAC`']];
for (const [name, task, make] of ROWS) {
  const scenes = make();
  const errors = modelsOf(task, scenes).map((models, i) =>
    models.map((model) => (model ? mean(task.errors(model, ...scenes[i].exact)) : Infinity)),
  );
  table.push([name, ...errors[0].map((_, method) => cellOf(errors.map((row) => row[method])))]);
}
console.log(markdownTable(table));
const page = here('../../../docs/pose.md');
writeFileSync(page, withPart(readFileSync(page, 'utf8'), 'accuracy', markdownTable(table)));
