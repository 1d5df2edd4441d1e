// The polygons, rectangles and circles that stand in for a set of points.
import { CV_32FC2, CV_32SC2, CV_64FC2, Mat, toPoints } from '@cv/core';
import { blobs, forAll, noise, opencv, spiral } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CHAIN_APPROX_NONE, findContours, RETR_LIST } from '../contours/index.js';
import {
  approxPolyDP,
  boxPoints,
  contourArea,
  convexHull,
  isContourConvex,
  minAreaRect,
  minEnclosingCircle,
  pointPolygonTest,
} from './index.js';

const outlinesOf = (image) => findContours(image, RETR_LIST, CHAIN_APPROX_NONE).contours;
const contours = outlinesOf(blobs([70, 90])).filter((contour) => contour.rows > 30);
const clouds = [3, 4, 11, 300].flatMap((count) => [
  noise([count, 1], CV_32SC2, { low: -900, high: 900, seed: count }),
  noise([count, 1], CV_32FC2, { seed: count }),
]);
const anyCloud = fc
  .tuple(
    fc.integer({ min: 1, max: 80 }),
    fc.constantFrom(CV_32SC2, CV_64FC2),
    fc.constantFrom(2, 9, 5000),
    fc.nat(),
  )
  .map(([count, type, high, seed]) => noise([count, 1], type, { low: -high, high, seed }));

test('convexHull agrees with OpenCV, in order', () => {
  for (const points of [...clouds, ...contours]) {
    for (const clockwise of [false, true]) {
      expect(convexHull(points, { clockwise })).toMatchMat(
        opencv`cv2.convexHull(${points}, clockwise=${clockwise})`,
      );
    }
  }
  for (const points of clouds) {
    expect(convexHull(points, { returnPoints: false })).toMatchMat(
      opencv`cv2.convexHull(${points}, returnPoints=False)`,
    );
  }
});

test('a hull is convex and holds every point', () => {
  forAll(
    [anyCloud],
    (points) => {
      const hull = convexHull(points);
      expect(isContourConvex(hull)).toBe(hull.rows > 2);
      expect(toPoints(points).filter((point) => pointPolygonTest(hull, point, false) < 0)).toEqual(
        [],
      );
    },
    100,
  );
});

test('minAreaRect, boxPoints and minEnclosingCircle agree with OpenCV', () => {
  // Three or four points are left out: around a triangle, several rectangles have the least area.
  const lines = [
    [[1, 2]],
    [
      [0, 0],
      [4, 0],
    ],
    [
      [0, 0],
      [3, 4],
    ],
    [
      [0, 0],
      [4, 0],
      [4, 2],
      [0, 2],
    ],
  ];
  for (const points of [...clouds.slice(4), ...lines.map((list) => Mat.from(list, CV_32SC2))]) {
    const [box, corners, [centre, radius]] = opencv`
      box = cv2.minAreaRect(${points})
      box, cv2.boxPoints(box), cv2.minEnclosingCircle(${points})`;
    const { center, size, angle } = minAreaRect(points);
    const near = (values) => values.flat().map((value) => expect.closeTo(value, 2));
    expect([center.x, center.y, size.width, size.height, angle]).toEqual(near(box));
    expect(boxPoints(box)).toMatchMat(corners, { tolerance: 1e-3 });
    const circle = minEnclosingCircle(points);
    expect([circle.center.x, circle.center.y, circle.radius]).toEqual(near([centre, radius]));
  }
});

test('no rectangle along a side of the hull is smaller than minAreaRect', () => {
  forAll([anyCloud], (points) => {
    const hull = toPoints(convexHull(points));
    const areas = hull.map((from, i) => {
      const to = hull[(i + 1) % hull.length];
      const angle = Math.atan2(to.y - from.y, to.x - from.x);
      const extent = (turn) => {
        const along = hull.map(({ x, y }) => x * Math.cos(turn) + y * Math.sin(turn));
        return Math.max(...along) - Math.min(...along);
      };
      return extent(angle) * extent(angle + Math.PI / 2);
    });
    const box = minAreaRect(points);
    expect(box.size.width * box.size.height).toBeCloseTo(Math.min(...areas), 5);
    expect(box.angle >= -90 && box.angle < 0).toBe(true);
    for (const point of hull)
      expect(pointPolygonTest(boxPoints(box), point, true)).toBeGreaterThan(-1e-3);
  });
});

test('minEnclosingCircle holds every point, and its centre lies among those on it', () => {
  forAll(
    [anyCloud],
    (points) => {
      const { center, radius } = minEnclosingCircle(points);
      const depth = ({ x, y }) => radius - Math.hypot(x - center.x, y - center.y);
      expect(Math.min(...toPoints(points).map(depth))).toBeCloseTo(0, 8);
      const touching = toPoints(points).filter((point) => depth(point) < 1e-7);
      expect(pointPolygonTest(convexHull(touching), center, true)).toBeGreaterThan(-1e-7);
    },
    100,
  );
});

test.for([0, 0.8, 2, 6, 500])('approxPolyDP agrees with OpenCV for epsilon %f', (epsilon) => {
  for (const curve of [...contours, ...clouds.slice(0, 6)]) {
    for (const closed of [false, true]) {
      expect(approxPolyDP(curve, epsilon, closed)).toMatchMat(
        opencv`cv2.approxPolyDP(${curve}, ${epsilon}, ${closed})`,
      );
    }
  }
});

test('approxPolyDP keeps the shape of curves that lose one point with each pass', () => {
  const zigzag = Mat.zeros([50000, 1], CV_32SC2);
  zigzag.data.set(zigzag.data.map((_, i) => (i % 2 ? 5 * (i & 2) : i)));
  expect(approxPolyDP(zigzag, 1, false)).toMatchMat(zigzag);
  const [coil] = outlinesOf(spiral(401));
  expect(contourArea(approxPolyDP(coil, 0, true))).toBe(contourArea(coil));
});

test('no points give an empty result, and bad ones an error', () => {
  expect([convexHull([]).rows, approxPolyDP([], 1, true).rows]).toEqual([0, 0]);
  expect([minAreaRect([]).size.width, minEnclosingCircle([]).radius]).toEqual([0, 0]);
  for (const enclose of [convexHull, minAreaRect, minEnclosingCircle]) {
    expect(() =>
      enclose([
        [0, 0],
        [Infinity, 1],
      ]),
    ).toThrowCvError('BAD_ARGUMENT', 'got Infinity');
  }
  expect(() => approxPolyDP([[0, 0]], -1, true)).toThrowCvError('BAD_ARGUMENT', 'epsilon');
});
