import { Mat } from '@cv/core';
import { asView, expectThreadsAgree, opencv, pattern, random, speckle } from '@cv/testing';
import { expect, test } from 'vitest';
import { HoughLines, HoughLinesP } from './index.js';

const DEGREE = Math.PI / 180;
const LINES = [
  [40, 0],
  [25, 90],
  [70, 35],
  [-20, 130],
];

/** Lines with gaps in them, among specks. */
function edges() {
  const next = random(3);
  const isOnLine = (x, y) =>
    LINES.some(([rho, degrees]) => {
      return Math.abs(x * Math.cos(degrees * DEGREE) + y * Math.sin(degrees * DEGREE) - rho) < 0.5;
    });
  return pattern([90, 131], (x, y) => (next() < (isOnLine(x, y) ? 0.93 : 0.02) ? 1 + (x % 3) : 0));
}

test.for([
  [1, DEGREE],
  [2, 0.03],
  [0.7, DEGREE / 2],
])('HoughLines agrees with OpenCV at steps of %f and %f', ([rho, theta]) => {
  const image = edges();
  expect(HoughLines(asView(image), rho, theta, 20)).toMatchMat(
    opencv`cv2.HoughLines(${image}, ${rho}, ${theta}, 20)`,
  );
  expect(
    HoughLines(image, rho, theta, 30, { minTheta: 0.5, maxTheta: 2, useEdgeval: true }),
  ).toMatchMat(
    opencv`cv2.HoughLines(${image}, ${rho}, ${theta}, 30, min_theta=0.5, max_theta=2, use_edgeval=True)`,
  );
});

test('HoughLines finds the true lines, also by dividing coarse steps', () => {
  const found = HoughLines(edges(), 4, 5 * DEGREE, 55, { srn: 4, stn: 5 }).toArray();
  const lines = found.map(([[rho, theta]]) => [rho, Math.round(theta / DEGREE)]);
  expect(lines.slice(0, 4).sort()).toEqual(LINES.toSorted());
});

test.for([
  [1, DEGREE, 20, 15, 3],
  [1, DEGREE, 5, 0, 0],
  [2, 0.05, 30, 40, 10],
  [170, 0.1, 30, 4, 2],
])(
  'HoughLinesP agrees with OpenCV for %f, %f, %i',
  ([rho, theta, votes, minLineLength, maxLineGap]) => {
    const image = edges();
    expect(HoughLinesP(asView(image), rho, theta, votes, { minLineLength, maxLineGap })).toMatchMat(
      opencv`cv2.HoughLinesP(${image}, ${rho}, ${theta}, ${votes}, minLineLength=${minLineLength}, maxLineGap=${maxLineGap})`,
    );
  },
);

test('HoughLinesP finds the ends of a segment with any seed, past 16-bit coordinates', () => {
  const image = Mat.zeros([5, 70000]);
  image.roi([100, 2, 69000, 1]).setTo(255);
  for (const seed of [0, 1, 2 ** 40]) {
    const segments = HoughLinesP(image, 1, Math.PI / 2, 50, { seed, minLineLength: 10 });
    expect(segments.toArray()).toEqual([[[100, 2, 69099, 2]]]);
  }
  const [first, second] = [1, 2].map((seed) => HoughLinesP(edges(), 1, DEGREE, 20, { seed }));
  expect(first).not.toMatchMat(second);
});

test('HoughLines gives the same on any number of threads', () => {
  const image = speckle([200, 300], 0.1);
  expectThreadsAgree(() => HoughLines(image, 1, DEGREE, 35));
});

test.for([HoughLines, HoughLinesP])(
  '%o finds nothing in a blank image, and names what is wrong',
  (find) => {
    const blank = Mat.zeros([9, 9]);
    expect(find(blank, 1, DEGREE, 1).rows).toBe(0);
    expect(() => find(blank, 0, DEGREE, 1)).toThrowCvError('BAD_ARGUMENT', 'rho must be');
    expect(() => find(blank, 1, 90, 1)).toThrowCvError('BAD_ARGUMENT', 'theta must be in radians');
    expect(() => find(blank, 1e-4, 1e-4, 1)).toThrowCvError('LIMIT_EXCEEDED', '2^28');
  },
);
