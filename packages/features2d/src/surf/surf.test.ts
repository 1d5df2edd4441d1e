// OpenCV's wheels leave SURF out, so these tests rest on the paper's formulas and on known warps.
import { CV_8U, Mat, norm, perspectiveTransform, toPoints } from '@cv/core';
import { warpPerspective } from '@cv/imgproc';
import { asView, expectThreadsAgree, forAll, noise, oddShapes, photo } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BFMatcher, SURF } from '../index.js';

const image = photo([256, 256]);

const painted = (side, shade) =>
  Mat.wrap(
    Uint8Array.from({ length: side * side }, (_, i) =>
      Math.round(shade(i % side, Math.floor(i / side))),
    ),
    [side, side],
  );

/** The determinant of the box filters of one size, whose top left corner is (left, top). */
function hessian(pixels, left, top, size) {
  const mean = (...ninths) => {
    const [x0, y0, x1, y1] = ninths.map((edge) => Math.round((edge * size) / 9));
    let sum = 0;
    for (let y = y0; y < y1; y++) for (let x = x0; x < x1; x++) sum += pixels[top + y][left + x];
    return sum / ((x1 - x0) * (y1 - y0));
  };
  const xx = mean(0, 2, 3, 7) - 2 * mean(3, 2, 6, 7) + mean(6, 2, 9, 7);
  const yy = mean(2, 0, 7, 3) - 2 * mean(2, 3, 7, 6) + mean(2, 6, 7, 9);
  const xy = mean(1, 1, 4, 4) - mean(5, 1, 8, 4) - mean(1, 5, 4, 8) + mean(5, 5, 8, 8);
  return xx * yy - 0.81 * xy * xy;
}

test("each response is the determinant of the paper's box filters at a sample beside the keypoint", () => {
  const pixels = image.toArray();
  const keypoints = new SURF({ hessianThreshold: 1500 }).detect(image);
  expect(new Set(keypoints.map(({ octave }) => octave)).size).toBeGreaterThan(2);
  for (const { pt, octave, response } of keypoints.filter(
    ({ octave }, i) => octave > 1 || i % 6 === 0,
  )) {
    const step = 2 ** octave;
    const errors = [15, 21, 27].flatMap((side) => {
      const size = side * step;
      const [xs, ys] = [pt.x, pt.y].map((centre) => {
        const corner = (centre - (size - 1) / 2) / step;
        return [Math.floor(corner) * step, Math.ceil(corner) * step].filter(
          (at) => at >= 0 && at + size <= 256,
        );
      });
      return xs.flatMap((x) => ys.map((y) => Math.abs(hessian(pixels, x, y, size) / response - 1)));
    });
    expect(Math.min(...errors)).toBeLessThan(1e-5);
  }
});

test.for([
  [3.5, 1],
  [6, -1],
  [12, 1],
])(
  'finds a blob of σ %d at its centre, with the sign %d and a size in proportion',
  ([sigma, sign]) => {
    const [cx, cy] = [80.3, 77.6];
    const blob = painted(
      160,
      (x, y) => 128 - sign * 100 * Math.exp(-((x - cx) ** 2 + (y - cy) ** 2) / (2 * sigma ** 2)),
    );
    const [{ pt, size, classId }] = new SURF().detect(blob);
    expect(Math.hypot(pt.x - cx, pt.y - cy)).toBeLessThan(sigma / 20);
    expect(classId).toBe(sign);
    expect(size / sigma).toBeGreaterThan(4.7);
    expect(size / sigma).toBeLessThan(5.8);
  },
);

test.for([0, 30, 135, 250])(
  'on a ramp that rises towards %d°, gives that angle and a Gaussian of gradients',
  (angle) => {
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f((angle * Math.PI) / 180));
    const ramp = painted(100, (x, y) => 128 + 1.7 * ((x - 50) * cos + (y - 50) * sin));
    const { keypoints, descriptors } = new SURF().compute(ramp, [{ pt: [50, 50], size: 22.5 }]);
    expect(Math.abs(((keypoints[0].angle - angle + 540) % 360) - 180)).toBeLessThan(0.5);
    const bell = [0, 5, 10, 15].map((start) =>
      [0, 1, 2, 3, 4].reduce(
        (sum, i) => sum + Math.exp(-((start + i - 9.5) ** 2) / (2 * 3.3 ** 2)),
        0,
      ),
    );
    const expected = bell.flatMap((a) => bell.flatMap((b) => [a * b, 0, a * b, 0]));
    const length = Math.hypot(...expected);
    for (const [i, value] of descriptors.data.entries())
      expect(Math.abs(value - expected[i] / length)).toBeLessThan(0.02);
  },
);

test.for([
  [{}, 40, 0.8],
  [{ extended: true }, 160, 1.2],
  [{ upright: true }, 5, 0.7],
])('with %o, matches a picture turned by %d° and scaled by %d', ([settings, degrees, scale]) => {
  const [a, b] = [Math.cos, Math.sin].map((f) => scale * f((degrees * Math.PI) / 180));
  const H = [
    [a, -b, 128 * (1 - a + b)],
    [b, a, 128 * (1 - a - b)],
    [1e-4, 0, 1],
  ];
  const surf = new SURF(settings);
  const [from, to] = surf.detectAndCompute([image, warpPerspective(image, H, image.size)]);
  const moved = toPoints(
    perspectiveTransform(
      from.keypoints.map(({ pt }) => pt),
      H,
    ),
  );
  const errors = new BFMatcher()
    .knnMatch(from.descriptors, to.descriptors, 2)
    .filter(([best, next]) => best.distance < 0.7 * next.distance)
    .map(([{ queryIdx, trainIdx }]) => {
      const { pt } = to.keypoints[trainIdx];
      return Math.hypot(pt.x - moved[queryIdx].x, pt.y - moved[queryIdx].y);
    });
  const correct = errors.filter((error) => error < 3).length;
  expect(correct).toBeGreaterThan(60);
  expect(correct / errors.length).toBeGreaterThan(0.8);
});

test('an extended descriptor splits each sum of the plain one by sign', () => {
  const keypoints = new SURF().detect(image).slice(0, 20);
  const [plain, long] = [false, true].map((extended) =>
    new SURF({ extended }).compute(image, keypoints).descriptors.toArray(),
  );
  long.forEach((row, i) => {
    const joined = plain[i].map((_, k) => {
      const at = 8 * (k >> 2) + [0, 4, 1, 5][k & 3];
      return row[at] + row[at + 2];
    });
    const length = Math.hypot(...joined);
    expect(joined.map((value) => value / length)).toEqual(
      plain[i].map((value) => expect.closeTo(value, 4)),
    );
  });
});

test('each setting and the mask select among the keypoints', () => {
  const all = new SURF().detect(image);
  expect(all).toEqual(all.toSorted((a, b) => b.response - a.response));
  expect(new SURF({ hessianThreshold: 900 }).detect(image)).toEqual(
    all.filter(({ response }) => response > 900),
  );
  expect(new SURF({ nOctaves: 2 }).detect(image)).toEqual(all.filter(({ octave }) => octave < 2));
  expect(new SURF({ upright: true }).detect(image)).toEqual(
    all.map((point) => ({ ...point, angle: 270 })),
  );
  const fewer = new SURF({ nOctaveLayers: 1 }).detect(image);
  expect(fewer.length).toBeLessThan(all.length);
  expect(all).toEqual(expect.arrayContaining(fewer.slice(0, 10)));
  const mask = Mat.zeros(image.shape);
  mask.roi([0, 0, 100, 256]).setTo(1);
  expect(new SURF().detect(image, { mask })).toEqual(all.filter(({ pt }) => pt.x < 99.5));
});

test('gives the same in one step or two, for views and on any number of threads', () => {
  const surf = new SURF();
  const plain = ({ keypoints, descriptors }) => [keypoints, descriptors.data.join()];
  const expected = plain(surf.detectAndCompute(image));
  expect(plain(surf.compute(asView(image), surf.detect(image)))).toEqual(expected);
  expectThreadsAgree(() => plain(surf.detectAndCompute(image)));
});

test('describes any keypoint that fits, in an image of any size, with unit length', () => {
  const share = fc.double({ min: 0, max: 0.999, noNaN: true });
  forAll(
    [oddShapes, share, share, fc.integer({ min: 1, max: 30 }), fc.boolean()],
    ([rows, cols], x, y, size, upright) => {
      const picture = noise([rows + 20, cols + 20], CV_8U);
      const surf = new SURF({ upright });
      const given = [...surf.detect(picture), { pt: [x * (cols + 20), y * (rows + 20)], size }];
      const { keypoints, descriptors } = surf.compute(picture, given);
      expect(keypoints.length).toBe(given.length);
      for (let i = 0; i < given.length; i++) expect(norm(descriptors.row(i))).toBeCloseTo(1, 5);
    },
  );
});

test('a blank image has no keypoints, and bad input is named', () => {
  const surf = new SURF();
  for (const shape of [
    [64, 64],
    [1, 1],
  ]) {
    expect(surf.detectAndCompute(Mat.zeros(shape)).descriptors.shape).toEqual([0, 64]);
  }
  const unfit = [
    { pt: [9, 9], size: 0 },
    { pt: [9, 9], size: 1e9 },
    { pt: [-9, 9], size: 9 },
  ];
  expect(surf.compute(image, unfit).keypoints).toEqual([]);
  expect(surf.compute(Mat.zeros([2, 2]), [{ pt: [1, 1], size: 1 }]).descriptors.data).toEqual(
    new Float32Array(64),
  );
  expect(() => new SURF({ nOctaves: 0 })).toThrow('SURF: nOctaves');
  expect(() => surf.detect(noise([9, 9], 5))).toThrow('SURF.detect: image');
});
