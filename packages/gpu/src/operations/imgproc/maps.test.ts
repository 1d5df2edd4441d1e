import { CV_16SC2, CV_16UC1, CV_32FC1, CV_32FC2, Mat } from '@cv/core';
import {
  buildWarpAffineMaps,
  buildWarpCylindricalMaps,
  buildWarpPerspectiveMaps,
  buildWarpPlaneMaps,
  buildWarpSphericalMaps,
  convertMaps,
} from '@cv/imgproc';
import { noise } from '@cv/testing';
import { deviceTest, eventsOf, expectDeviceAgrees } from '@cv/testing/device';
import { expect } from 'vitest';
import { GpuMat } from '../../index.js';

const SHAPE = [19, 67];

deviceTest('convertMaps, between all forms', () => {
  const xs = noise(SHAPE, CV_32FC1);
  xs.data.set([Number.NaN, Infinity, -Infinity, 1e30, -1e30, 4e4, 2.5, -3.5]);
  const forms = [
    [xs, noise(SHAPE, CV_32FC1, { seed: 2 })],
    [noise(SHAPE, CV_32FC2), null],
    [noise(SHAPE, CV_16SC2), noise(SHAPE, CV_16UC1)],
    [noise([1, 1], CV_16SC2), null],
  ];
  for (const maps of forms) {
    expectDeviceAgrees(maps, (map1, map2) => [
      ...[CV_32FC1, CV_32FC2, CV_16SC2].map((type) => convertMaps(map1, map2, type)),
      convertMaps(map1, map2, CV_16SC2, { nninterpolation: true }),
    ]);
  }
});

const AFFINE = [
  [0.8, 0.3, -9],
  [-0.2, 1.1, 4],
];
const THROUGH_THE_HORIZON = [...AFFINE, [-1 / 32, 0, 1]];
const K = [
  [50, 0, 32],
  [0, 55, 24],
  [0, 0, 1],
];
const R = [
  [0.8, 0, 0.6],
  [0, 1, 0],
  [-0.6, 0, 0.8],
];
const [SIZE, ROI] = [
  [67, 19],
  [-30, 5, 67, 19],
];

deviceTest.for(
  Object.entries({
    affine: (maps) => buildWarpAffineMaps(AFFINE, false, SIZE, maps),
    perspective: (maps) => buildWarpPerspectiveMaps(THROUGH_THE_HORIZON, true, SIZE, maps),
    plane: (maps) => buildWarpPlaneMaps(SIZE, ROI, K, R, [0.1, 0.2, 0.3], 40, maps),
    cylindrical: (maps) => buildWarpCylindricalMaps(SIZE, ROI, K, R, 12, maps),
    spherical: (maps) => buildWarpSphericalMaps(SIZE, ROI, K, R, 12, maps),
  }),
)('%s maps are built where their matrices are', ([, build]) => {
  const blank = Mat.zeros(SHAPE, CV_32FC1);
  expectDeviceAgrees([blank, blank], (xmap, ymap) => build({ xmap, ymap }));
});

deviceTest('one map on the device takes the other with it', () => {
  const xmap = new GpuMat();
  const events = eventsOf(() => {
    expect(buildWarpAffineMaps(AFFINE, false, SIZE, { xmap }).ymap).toBeInstanceOf(GpuMat);
  });
  expect(events).toEqual(['device:projectRays']);
});
