import {
  computeCorrespondEpilines,
  convertPointsFromHomogeneous,
  estimateAffine3D,
  estimateRigidTransform,
  FM_8POINT,
  findFundamentalMat,
  findHomography,
  LMEDS,
  RANSAC,
  SOLVEPNP_EPNP,
  SOLVEPNP_IPPE_SQUARE,
  solvePnP,
  solvePnPRansac,
  triangulatePoints,
} from '@cv/calib3d';
import { CV_32FC2, CV_32FC3, CV_64F, countNonZero, gemm, Mat, transpose } from '@cv/core';
import { extra, noise, workload } from '../harness/index.js';
import {
  CAMERA_MATRIX,
  type Conditions,
  pixelsOf,
  planeScene,
  poseScene,
  type Scene,
  stereoScene,
} from './pose/scenes.js';

const HALF_WRONG: Conditions = { count: 1000, outliers: 0.5 };
const LENS = [-0.1, 0.02, 1e-3, -1e-3, 0];

const column = (points: number[][]) =>
  Mat.from(
    points.map((point) => [point]),
    points[0].length === 2 ? CV_32FC2 : CV_32FC3,
  );
const pairs = ({ first, second }: Scene) => ({ first: column(first), second: column(second) });
const camera = () => ({ K: Mat.from(CAMERA_MATRIX), lens: Mat.from(LENS) });
const sightings = (conditions: Conditions) => ({
  ...pairs(poseScene(conditions, 0, LENS)),
  ...camera(),
});

function requireHalf(inliers: number): void {
  if (Math.abs(inliers - 500) > 50) throw new Error(`${inliers} inliers of 1000`);
}

workload('findHomography, 1000 pairs, half wrong', {
  inputs: () => pairs(planeScene(HALF_WRONG)),
  ours: ({ first, second }) => findHomography(first, second, { method: RANSAC }),
  python: 'cv2.findHomography(first, second, cv2.RANSAC)',
  opencvjs: 'own(cv.findHomography(first, second, cv.RANSAC, 3, dst))',
  check: ({ mask }) => requireHalf(countNonZero(mask)),
});

workload('solvePnPRansac, 1000 points, half wrong', {
  inputs: () => sightings(HALF_WRONG),
  ours: ({ first, second, K, lens }) => solvePnPRansac(first, second, K, lens),
  python: 'cv2.solvePnPRansac(first, second, K, lens)',
  opencvjs: 'cv.solvePnPRansac(first, second, K, lens, mat(), mat(), false, 100, 8, 0.99, dst)',
  check: ({ inliers }) => requireHalf(inliers.rows),
});

for (const [name, conditions, method] of [
  ['100 pairs, half wrong', { count: 100, outliers: 0.5 }, RANSAC],
  ['1000 pairs, a tenth wrong', { count: 1000, outliers: 0.1 }, RANSAC],
  ['LMedS', { count: 1000, outliers: 0.3 }, LMEDS],
  ['least squares', { count: 1000 }, 0],
] as const) {
  extra(`findHomography, ${name}`, {
    inputs: () => ({ ...pairs(planeScene(conditions)), method }),
    ours: ({ first, second }) => findHomography(first, second, { method }),
    python: 'cv2.findHomography(first, second, method)',
    opencvjs: 'own(cv.findHomography(first, second, method, 3, dst))',
  });
}

extra('solvePnPRansac, 100 points, a tenth wrong', {
  inputs: () => sightings({ count: 100, outliers: 0.1 }),
  ours: ({ first, second, K, lens }) => solvePnPRansac(first, second, K, lens),
  python: 'cv2.solvePnPRansac(first, second, K, lens)',
  opencvjs: 'cv.solvePnPRansac(first, second, K, lens, mat(), mat(), false, 100, 8, 0.99, dst)',
});

for (const [name, conditions, flags] of [
  ['100 points', { count: 100 }, 0],
  ['54 points of a plane', { count: 54, planar: 1 }, 0],
  ['EPnP, 100 points', { count: 100 }, SOLVEPNP_EPNP],
] as const) {
  extra(`solvePnP, ${name}`, {
    inputs: () => ({ ...sightings(conditions), flags }),
    ours: ({ first, second, K, lens }) => solvePnP(first, second, K, lens, { flags }),
    python: 'cv2.solvePnP(first, second, K, lens, flags=flags)',
    opencvjs: 'cv.solvePnP(first, second, K, lens, mat(), mat(), false, flags)',
  });
}

extra('solvePnP, a square marker', {
  inputs() {
    const corners = [
      [-1, 1, 0],
      [1, 1, 0],
      [1, -1, 0],
      [-1, -1, 0],
    ];
    return {
      first: column(corners),
      second: column(pixelsOf(corners, [2.7, 0.2, 0.1], [1, 0, 9], LENS)),
      ...camera(),
    };
  },
  ours: ({ first, second, K, lens }) =>
    solvePnP(first, second, K, lens, { flags: SOLVEPNP_IPPE_SQUARE }),
  python: 'cv2.solvePnP(first, second, K, lens, flags=cv2.SOLVEPNP_IPPE_SQUARE)',
  opencvjs: 'cv.solvePnP(first, second, K, lens, mat(), mat(), false, 7)',
});

extra('findFundamentalMat, 1000 pairs, half wrong', {
  inputs: () => pairs(stereoScene(HALF_WRONG)),
  ours: ({ first, second }) => findFundamentalMat(first, second),
  python: 'cv2.findFundamentalMat(first, second)',
  check: ({ mask }) => requireHalf(countNonZero(mask)),
});

extra('findFundamentalMat, eight-point, 1000 pairs', {
  inputs: () => pairs(stereoScene({ count: 1000 })),
  ours: ({ first, second }) => findFundamentalMat(first, second, { method: FM_8POINT }),
  python: 'cv2.findFundamentalMat(first, second, cv2.FM_8POINT)',
});

/** Pairs that are 10 apart along each axis, of which 45% are a random distance more. */
function shifted(type: number): { first: Mat; second: Mat } {
  const first = noise([1000, 1], type).convertTo(type, { alpha: 500 });
  const second = first.convertTo(type, { beta: 10 });
  const [from, to] = [noise([1000, 1], type, 2).data, second.data];
  for (let i = 0; i < 0.45 * to.length; i++) to[i] += 500 * from[i];
  return { first, second };
}

extra('estimateAffine3D, 1000 pairs, 45% wrong', {
  inputs: () => shifted(CV_32FC3),
  ours: ({ first, second }) => estimateAffine3D(first, second),
  python: 'cv2.estimateAffine3D(first, second, None, None, 3)',
});

extra('estimateRigidTransform, 1000 pairs, 45% wrong', {
  inputs: () => shifted(CV_32FC2),
  ours: ({ first, second }) => estimateRigidTransform(first, second, false, { ransacThreshold: 3 }),
  python: 'cv2.estimateAffinePartial2D(first, second)',
});

extra('triangulatePoints, 10,000 points', {
  inputs() {
    const { first: points } = poseScene({ count: 10_000 });
    const [P1, P2] = [0, 1].map((x) =>
      gemm(CAMERA_MATRIX, [
        [1, 0, 0, x],
        [0, 1, 0, 0],
        [0, 0, 1, 7],
      ]),
    );
    const [first, second] = [0, 1].map((x) =>
      transpose(pixelsOf(points, [0, x / 1000, 0], [x, 0, 7])),
    );
    return { P1, P2, first, second };
  },
  ours: ({ P1, P2, first, second }) => triangulatePoints(P1, P2, first, second),
  python: 'cv2.triangulatePoints(P1, P2, first, second)',
});

extra('computeCorrespondEpilines, 100,000 points', {
  inputs: () => ({ points: noise([100_000, 1], CV_32FC2), F: noise([3, 3], CV_64F) }),
  ours: ({ points, F }) => computeCorrespondEpilines(points, 1, F),
  python: 'cv2.computeCorrespondEpilines(points, 1, F)',
});

extra('convertPointsFromHomogeneous, 100,000 points', {
  inputs: () => ({ points: noise([100_000, 1], CV_32FC3) }),
  ours: ({ points }) => convertPointsFromHomogeneous(points),
  python: 'cv2.convertPointsFromHomogeneous(points)',
  memcpy: true,
});
