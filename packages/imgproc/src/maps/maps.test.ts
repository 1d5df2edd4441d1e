import { CV_16SC2, CV_32FC1, CV_32FC2, Mat, UMat } from '@cv/core';
import { asView, forAll, noise, oddShapes, opencv } from '@cv/testing';
import { expect, test } from 'vitest';
import { INTER_CUBIC, INTER_LINEAR, INTER_NEAREST } from '../resize/index.js';
import { remap } from '../warp/index.js';
import {
  buildWarpAffineMaps,
  buildWarpCylindricalMaps,
  buildWarpPerspectiveMaps,
  buildWarpPlaneMaps,
  buildWarpSphericalMaps,
  convertMaps,
} from './index.js';

const matrix = (...values) => Mat.wrap(Float64Array.from(values), [values.length / 3, 3]);
const mapsOf = (shape) => [1, 2].map((seed) => noise(shape, CV_32FC1, { seed, low: -5, high: 25 }));
const K = matrix(20, 0, 8, 0, 21, 6, 0, 0, 1);
const R = matrix(0.96, -0.168, 0.224, 0, 0.8, 0.6, -0.28, -0.576, 0.768);

test('convertMaps agrees with OpenCV', () => {
  const [x, y] = mapsOf([5, 21]);
  const both = (...args) => Object.values(convertMaps(...args));
  const fixed = opencv`cv2.convertMaps(${x}, ${y}, cv2.CV_16SC2)`;
  expect(both(x, y, CV_16SC2)).toEqual(fixed);
  expect(both(x, y, CV_16SC2, { nninterpolation: true })).toEqual(
    opencv`cv2.convertMaps(${x}, ${y}, cv2.CV_16SC2, nninterpolation=True)`,
  );
  for (const type of [CV_32FC1, CV_32FC2]) {
    expect(both(...fixed, type)).toEqual(
      opencv`cv2.convertMaps(${fixed[0]}, ${fixed[1]}, ${type})`,
    );
  }
});

test('every form of the maps gives the same picture', () => {
  const src = noise([20, 20]);
  forAll(
    [oddShapes],
    ([rows, cols]) => {
      const [x, y] = mapsOf([rows, 3 * cols]);
      for (const method of [INTER_NEAREST, INTER_LINEAR, INTER_CUBIC]) {
        for (const type of [CV_16SC2, CV_32FC2]) {
          const nninterpolation = method === INTER_NEAREST;
          const { dstmap1, dstmap2 } = convertMaps(asView(x), y, type, { nninterpolation });
          expect(remap(src, dstmap1, dstmap2, method)).toMatchMat(remap(src, x, y, method));
        }
      }
      const pairs = convertMaps(x, y, CV_32FC2).dstmap1;
      expect(convertMaps(pairs, null, CV_32FC1)).toEqual({ dstmap1: x, dstmap2: y });
    },
    8,
  );
});

test("a matrix's maps hold the points that it takes to each pixel", () => {
  const m = [0.9, 0.3, -1, -0.2, 0.8, 4, 0.001, -0.007, 1];
  const affine = buildWarpAffineMaps(matrix(...m.slice(0, 6)), false, [19, 5]);
  const perspective = buildWarpPerspectiveMaps(matrix(...m), false, [19, 5]);
  for (const maps of [affine, perspective]) {
    for (let i = 0; i < 19 * 5; i++) {
      const [x, y] = [maps.xmap.data[i], maps.ymap.data[i]];
      const w = maps === affine ? 1 : m[6] * x + m[7] * y + m[8];
      expect((m[0] * x + m[1] * y + m[2]) / w).toBeCloseTo(i % 19, 4);
      expect((m[3] * x + m[4] * y + m[5]) / w).toBeCloseTo(Math.floor(i / 19), 4);
    }
  }
  const { xmap, ymap } = buildWarpAffineMaps(matrix(2, 0, 1, 0, 3, 5), true, [2, 2]);
  expect([...xmap.data, ...ymap.data]).toEqual([1, 3, 1, 3, 5, 5, 8, 8]);
});

test.for([
  ['plane', (roi) => buildWarpPlaneMaps([16, 12], roi, K, R, [0, 0, 0], 18)],
  ['cylindrical', (roi) => buildWarpCylindricalMaps([16, 12], roi, K, R, 18)],
  ['spherical', (roi) => buildWarpSphericalMaps([16, 12], roi, K, R, 18)],
])("the %s maps agree with those of OpenCV's stitcher", ([name, build]) => {
  const [[x, y], xmap, ymap] =
    opencv`cv2.PyRotationWarper(${name}, 18).buildMaps((16, 12), np.float32(${K}), np.float32(${R}))`;
  const maps = build([x, y, xmap.cols, xmap.rows]);
  expect(maps.xmap).toMatchMat(xmap, { tolerance: 1e-4 });
  expect(maps.ymap).toMatchMat(ymap, { tolerance: 1e-4 });
});

test('a moved camera sees the plane shifted and nearer', () => {
  // The plane's point (1, 0.5, 1) is at (0.5, 0.25, 0.5) from the camera.
  const { xmap, ymap } = buildWarpPlaneMaps(
    [16, 12],
    [10, 5, 1, 1],
    K,
    Mat.eye([3, 3]),
    [0.5, 0.25, 0.5],
    10,
  );
  expect([xmap.at(0, 0), ymap.at(0, 0)]).toEqual([20 * 1 + 8, 21 * 0.5 + 6]);
});

test('what lies behind the camera maps outside the picture', () => {
  for (const build of [buildWarpCylindricalMaps, buildWarpSphericalMaps]) {
    const { xmap, ymap } = build([16, 12], [31, 15, 1, 1], K, Mat.eye([3, 3]), 10);
    expect([xmap.at(0, 0), ymap.at(0, 0)]).toEqual([-1, -1]);
  }
});

test('a builder fills the maps that it is given, and makes the other of their class', () => {
  const build = (maps) => buildWarpPerspectiveMaps(K, true, [5, 3], maps);
  const [xmap, ymap] = [asView(Mat.zeros([3, 5], CV_32FC1)), new Mat()];
  build({ xmap, ymap });
  expect({ xmap, ymap }).toEqual(build());
  expect(build({ ymap: new UMat() }).xmap).toBeInstanceOf(UMat);
  expect(() => build({ ymap: Mat.zeros([5, 3], CV_32FC1) })).toThrowCvError(
    'BAD_SIZE',
    'ymap must',
  );
});

test('names the argument that is wrong', () => {
  const [x, y] = mapsOf([2, 2]);
  expect(() => convertMaps(x, y, 0)).toThrowCvError(
    'BAD_ARGUMENT',
    'dstmap1type must be CV_16SC2,',
  );
  expect(() => buildWarpPerspectiveMaps(K, [4, 4])).toThrowCvError(
    'BAD_ARGUMENT',
    'inverse must be true or false',
  );
  expect(() => buildWarpSphericalMaps([4, 4], [0, 0, 4, 4], K, R, 0)).toThrowCvError(
    'BAD_ARGUMENT',
    'scale must be',
  );
});

test('one matrix cannot take both maps', () => {
  const xmap = Mat.zeros([4, 5], CV_32FC1);
  const build = () => buildWarpPerspectiveMaps(K, false, [5, 4], { xmap, ymap: xmap.reshape(1) });
  expect(build).toThrowCvError('BAD_ARGUMENT', 'ymap must be another matrix than xmap');
});
