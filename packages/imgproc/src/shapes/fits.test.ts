import { CV_32FC2, CV_32FC3, CV_32SC2, Mat } from '@cv/core';
import { forAll, opencv, random } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  DIST_C,
  DIST_FAIR,
  DIST_HUBER,
  DIST_L1,
  DIST_L2,
  DIST_L12,
  DIST_WELSCH,
} from '../distance/index.js';
import { fitEllipse, fitLine } from './index.js';

function onEllipse([x, y, width, height, degrees], count, sweep = 2 * Math.PI) {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return Array.from({ length: count }, (_, i) => {
    const [u, v] = [
      (width / 2) * Math.cos((sweep * i) / count),
      (height / 2) * Math.sin((sweep * i) / count),
    ];
    return [x + u * cos - v * sin, y + u * sin + v * cos];
  });
}

const flat = ({ center, size, angle }) => [center.x, center.y, size.width, size.height, angle];
const near = (values, digits) => values.flat().map((value) => expect.closeTo(value, digits));

test('fitEllipse agrees with OpenCV on whole pixels, all round and on an arc', () => {
  for (const angle of [20, 75, 100, 160]) {
    for (const sweep of [2 * Math.PI, 3]) {
      const points = Mat.from(onEllipse([200, 90, 40, 110, angle], 60, sweep), CV_32SC2);
      expect(flat(fitEllipse(points))).toEqual(near(opencv`cv2.fitEllipse(${points})`, 2));
    }
  }
});

test('fitEllipse recovers an exact ellipse from five points or more', () => {
  const between = (min, max) => fc.integer({ min, max });
  forAll(
    [between(-1e5, 1e5), between(5, 50), between(60, 300), between(1, 179), between(5, 40)],
    (x, width, height, angle, count) => {
      const ellipse = [x, 7, width, height, angle];
      expect(flat(fitEllipse(onEllipse(ellipse, count)))).toEqual(near(ellipse, 4));
    },
  );
});

test('fitEllipse gives a flat ellipse for points on a line, and needs five', () => {
  const line = [0, 1, 2, 3, 4].map((i) => [2 * i, 1]);
  expect(flat(fitEllipse(line))).toEqual([4, 1, 0, 8, 90]);
  expect(flat(fitEllipse(new Array(5).fill([3, 4]))).slice(0, 4)).toEqual([3, 4, 0, 0]);
  expect(() => fitEllipse(line.slice(1))).toThrowCvError('BAD_SIZE', 'at least 5 points, got 4');
});

/** Along (0.6, 0.8) or (2, 3, 6) / 7, with noise, and every `spoilt`th point far off. */
function alongLine(type, spoilt) {
  const next = random(2);
  const direction = type === CV_32FC3 ? [2 / 7, 3 / 7, 6 / 7] : [0.6, 0.8];
  const points = Array.from({ length: 120 }, (_, t) =>
    direction.map(
      (d, axis) => 10 + t * d + next() - 0.5 + (axis === 0 && t % spoilt === 1 ? t * next() : 0),
    ),
  );
  return { direction, points: Mat.from(points, type) };
}

test.for([CV_32FC2, CV_32FC3])(
  'fitLine by least squares agrees with OpenCV for type %i',
  (type) => {
    const { points } = alongLine(type, 5);
    const expected = opencv`cv2.fitLine(${points}, cv2.DIST_L2, 0, 0.01, 0.01)`;
    expect(fitLine(points, DIST_L2, 0, 0.01, 0.01)).toMatchMat(expected, { tolerance: 1e-4 });
  },
);

test.for([
  [DIST_L1, (r) => r],
  [DIST_L12, (r) => Math.sqrt(1 + (r * r) / 2)],
  [DIST_FAIR, (r) => r / 1.3998 - Math.log(1 + r / 1.3998)],
  [DIST_WELSCH, (r) => 1 - Math.exp(-((r / 2.9846) ** 2))],
  [DIST_HUBER, (r) => (r < 1.345 ? (r * r) / 2 : 1.345 * (r - 1.345 / 2))],
])("fitLine resists outliers, and its loss %i is no more than OpenCV's", ([loss, lossAt]) => {
  for (const type of [CV_32FC2, CV_32FC3]) {
    const { direction, points } = alongLine(type, 5);
    const turnOf = ({ data }) => Math.hypot(...direction.map((d, i) => Math.abs(data[i]) - d));
    const totalLoss = ({ data }) =>
      points.toArray().reduce((sum, [point]) => {
        const offset = point.map((value, i) => value - data[point.length + i]);
        const along = offset.reduce((dot, value, i) => dot + value * data[i], 0);
        return sum + lossAt(Math.hypot(...offset.map((value, i) => value - along * data[i])));
      }, 0);
    const line = fitLine(points, loss, 0, 1e-4, 1e-4);
    expect(turnOf(line)).toBeLessThan(turnOf(fitLine(points, DIST_L2, 0, 0, 0)) / 5);
    const theirs = opencv`cv2.fitLine(${points}, ${loss}, 0, 1e-4, 1e-4)`;
    expect(totalLoss(line) / totalLoss(theirs)).toBeLessThan(1 + 1e-4);
  }
});

test('fitLine takes one point, and names the argument that is wrong', () => {
  expect([...fitLine([[3, 4]], DIST_HUBER, 0, 0, 0).data]).toEqual([1, 0, 3, 4]);
  expect(() => fitLine([], DIST_L2, 0, 0, 0)).toThrowCvError('BAD_SIZE', 'at least 1 point,');
  expect(() => fitLine([[3, 4]], DIST_C, 0, 0, 0)).toThrowCvError('BAD_ARGUMENT', 'distType');
});
