import { CV_8UC1, CV_8UC3, CV_8UC4, CV_32FC1, CV_32FC3, CV_32SC1, CV_32SC3, Mat } from '@cv/core';
import { asView, forAll, noise, oddShapes, opencv, photo, speckle, spiral } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FLOODFILL_FIXED_RANGE, FLOODFILL_MASK_ONLY, floodFill } from './index.js';

const TYPES = [CV_8UC1, CV_8UC3, CV_32SC1, CV_32SC3, CV_32FC1, CV_32FC3];

test.for(TYPES)('agrees with OpenCV for type %i', (type) => {
  const src = photo([14, 70], type);
  const walls = speckle([16, 72], 0.1).set(8, 63, 0);
  for (const flags of [4, 8 | (200 << 8), 4 | FLOODFILL_FIXED_RANGE, 8 | FLOODFILL_MASK_ONLY]) {
    const [loDiff, upDiff] = [
      [9.5, 12, 20],
      [14, 8, 30],
    ];
    const [area, image, mask, [x, y, width, height]] =
      opencv`cv2.floodFill(${src}, ${walls}, (62, 7), (1, 300, 3), ${loDiff}, ${upDiff}, ${flags})`;
    expect(area).toBeGreaterThan(5);
    const options = { loDiff, upDiff, flags };
    expect(floodFill(asView(src), asView(walls), [62, 7], [1, 300, 3], options)).toEqual({
      area,
      image,
      mask,
      rect: { x, y, width, height },
    });
  }
});

/** The pixels that a search from the seed reaches, one at a time. */
function reachable(image, seed, lo, up, neighbours) {
  const mask = Mat.zeros(image.shape).set(seed[1], seed[0], 1);
  for (const stack = [seed]; stack.length > 0; ) {
    const [x, y] = stack.pop();
    const from = image.pixel(y, x);
    for (let i = 0; i < 9; i++) {
      const [nx, ny] = [x + (i % 3) - 1, y + Math.floor(i / 3) - 1];
      if (nx < 0 || ny < 0 || nx >= image.cols || ny >= image.rows) continue;
      if ((neighbours === 4 && i % 2 === 0) || mask.at(ny, nx)) continue;
      if (image.pixel(ny, nx).some((value, c) => value < from[c] - lo || value > from[c] + up))
        continue;
      mask.set(ny, nx, 1);
      stack.push([nx, ny]);
    }
  }
  return mask;
}

test('reaches what a plain search does, at any size', () => {
  const types = fc.constantFrom(...TYPES, CV_8UC4);
  forAll([oddShapes, types, fc.constantFrom(4, 8), fc.nat()], ([rows, cols], type, flags, seed) => {
    const image = noise([rows, cols], type, { seed, low: 0, high: 20 });
    const [loDiff, upDiff] = [2 * image.channels + 1, 3 * image.channels + 3];
    const start = [seed % cols, seed % rows];
    const expected = reachable(image, start, loDiff, upDiff, flags);
    const { mask } = floodFill(image, Mat.zeros([rows + 2, cols + 2]), start, 9, {
      loDiff,
      upDiff,
      flags,
    });
    expect(mask.roi([1, 1, cols, rows])).toMatchMat(expected);
  });
});

test('fills a long spiral, and one that has the colour already', () => {
  const image = spiral(801);
  const length = image.data.filter(Boolean).length;
  expect(floodFill(image, null, [0, 0], 255).area).toBe(length);
  expect(floodFill(image, null, [0, 0], 0).area).toBe(length);
  expect(image).toMatchMat(Mat.zeros([801, 801]));
});

test('does not overflow between extreme integers', () => {
  const image = Mat.from([[2 ** 31 - 1, -(2 ** 31)]], CV_32SC1);
  expect(floodFill(image, null, [0, 0], 0, { loDiff: 5, upDiff: 5 }).area).toBe(1);
});

test('fills nothing from a masked seed', () => {
  const { area, rect } = floodFill(Mat.zeros([2, 2]), Mat.ones([4, 4]), [1, 1], 5);
  expect([area, rect]).toEqual([0, { x: 0, y: 0, width: 0, height: 0 }]);
});

test('names the argument that is wrong', () => {
  const image = Mat.zeros([3, 4]);
  expect(() => floodFill(image, null, [4, 0], 1)).toThrowCvError('BAD_ARGUMENT', 'seedPoint.x');
  expect(() => floodFill(image, image, [0, 0], 1)).toThrowCvError('BAD_SIZE', 'mask must be 5×6');
  expect(() => floodFill(image, null, [0, 0], 1, { loDiff: -1 })).toThrowCvError(
    'BAD_ARGUMENT',
    'loDiff',
  );
  expect(() => floodFill(image, null, [0, 0], 1, { flags: 6 })).toThrowCvError(
    'BAD_ARGUMENT',
    '4 or 8',
  );
  expect(() => floodFill([[1]], null, [0, 0], 1)).toThrowCvError(
    'BAD_ARGUMENT',
    'image must be a Mat',
  );
});
