import { CV_8UC1, CV_8UC3, CV_8UC4, Mat } from '@cv/core';
import { boundingRect, connectedComponents, fitEllipse } from '@cv/imgproc';
import { asView, expectThreadsAgree, forAll, noise, oddShapes, opencv, photo } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MSER } from '../index.js';
import { evolutionSteps } from './evolution.js';

const share = (items, among) => items.filter((item) => among.includes(item)).length / items.length;

const summaries = ({ msers, bboxes }) =>
  bboxes.toArray().map((box, i) => `${[...box, msers[i].rows]}`);

test.for([
  [CV_8UC1, {}],
  [CV_8UC1, { delta: 2, minArea: 20, maxArea: 900, maxVariation: 0.5 }],
  [CV_8UC1, { delta: 9, pass2Only: true }],
  [CV_8UC3, {}],
  [CV_8UC3, { minArea: 20, minDiversity: 0.5, maxEvolution: 133, edgeBlurSize: 3 }],
  [CV_8UC3, { areaThreshold: 1.05, minMargin: 0.1, edgeBlurSize: 7 }],
])("finds OpenCV's regions in type %i with %o", ([type, options]) => {
  const image = photo([256, 256], type);
  const expected = opencv`
mser = cv2.MSER_create()
for key, value in ${Object.entries(options)}: getattr(mser, 'set' + key[0].upper() + key[1:])(value)
regions, boxes = mser.detectRegions(${image})
[','.join(map(str, [*box, len(region)])) for region, box in zip(regions, boxes)]`;
  expect(expected.length).toBeGreaterThan(20);
  const found = summaries(new MSER(options).detectRegions(asView(image)));
  expect(share(expected, found)).toBeGreaterThan(type === CV_8UC1 ? 0.99 : 0.85);
  // In colour, OpenCV loses each region that ends by joining a larger one.
  expect(share(found, expected)).toBeGreaterThan(type === CV_8UC1 ? 0.99 : 0.5);
});

test.for([CV_8UC1, CV_8UC3])('a keypoint is the ellipse of its region, in type %i', (type) => {
  const image = photo([150, 170], type);
  const near = (value) => expect.closeTo(value, 2);
  const expected = new MSER()
    .detectRegions(image)
    .msers.map((region) => ({ ...fitEllipse(region), box: boundingRect(region) }))
    .filter(({ center, box }) => {
      const [x, y] = [Math.round(center.x) - box.x, Math.round(center.y) - box.y];
      return x >= 0 && y >= 0 && x < box.width && y < box.height;
    })
    .map(({ center, size }) => [center.x, center.y, Math.sqrt(size.width * size.height)].map(near));
  expect(expected.length).toBeGreaterThan(10);
  expect(new MSER().detect(image).map(({ pt, size }) => [pt.x, pt.y, size])).toEqual(expected);
});

test("finds OpenCV's keypoints", () => {
  const image = photo([200, 210]);
  const expected = opencv`cv2.MSER_create().detect(${image})`;
  const found = new MSER().detect(image);
  const isNear = (a, b) => Math.hypot(a.pt.x - b.pt.x, a.pt.y - b.pt.y, a.size - b.size) < 0.05;
  expect(found).toHaveLength(expected.length);
  expect(expected.filter((a) => !found.some((b) => isNear(a, b)))).toEqual([]);
});

test('a region is connected, within the mask and its box, and in grey is extremal', () => {
  let seen = 0;
  const types = fc.constantFrom(CV_8UC1, CV_8UC3, CV_8UC4);
  forAll([oddShapes, types, fc.nat()], (shape, type, seed) => {
    const image = photo(shape, type);
    const mask = noise(shape, CV_8UC1, { seed, high: 5 });
    const mser = new MSER({ minArea: 4, delta: 2, maxVariation: 0.6, areaThreshold: 1.3 });
    const { msers, bboxes } = mser.detectRegions(asView(image), { mask: asView(mask) });
    const [rows, cols] = shape;
    for (const [i, region] of msers.slice(0, 12).entries()) {
      const pixels = region.toArray().map(([x, y]) => y * cols + x);
      const painted = Mat.zeros(shape);
      for (const pixel of pixels) painted.data[pixel] += mask.data[pixel] && 1;
      expect(painted.data.filter((count) => count === 1)).toHaveLength(pixels.length);
      expect(Object.values(connectedComponents(painted, { connectivity: 4 }))[0]).toBe(2);
      expect(bboxes.toArray()[i]).toEqual(Object.values(boundingRect(region)));
      seen++;
      if (type !== CV_8UC1) continue;
      const isInner = (p) =>
        p % cols > 0 && p % cols < cols - 1 && p > cols && p < (rows - 1) * cols;
      const inside = pixels.map((p) => image.data[p]);
      const around = pixels
        .flatMap((p) => [p - 1, p + 1, p - cols, p + cols])
        .filter((p) => isInner(p) && mask.data[p] && !painted.data[p])
        .map((p) => image.data[p]);
      expect(around.length).toBeGreaterThan(0);
      const isDark = Math.max(...inside) < Math.min(...around);
      expect(isDark || Math.min(...inside) > Math.max(...around)).toBe(true);
    }
  });
  expect(seen).toBeGreaterThan(100);
});

test('colour tells apart what grey cannot', () => {
  const image = noise([60, 70], CV_8UC3, { low: 98, high: 103 });
  const patch = image.roi([20, 15, 24, 24]);
  for (let y = 0; y < 24; y++) {
    for (let x = 0; x < 24; x++) {
      patch.data[y * patch.step + 3 * x] += 39;
      patch.data[y * patch.step + 3 * x + 2] -= 15;
    }
  }
  const found = new MSER({ edgeBlurSize: 0, maxArea: 1000, areaThreshold: 1.2 }).detect(image);
  expect(found.some(({ pt }) => Math.hypot(pt.x - 31.5, pt.y - 26.5) < 1)).toBe(true);
});

test('the steps of the evolution are the quantiles of χ² over 3', () => {
  const steps = evolutionSteps(200);
  const tabulated = [0.0717, 0.3518, 2.366, 7.8147, 12.8382].map((x) => expect.closeTo(x, 3));
  expect([1, 10, 100, 190, 199].map((i) => 3 * steps[i])).toEqual(tabulated);
  expect(3 * evolutionSteps(2)[1]).toBeCloseTo(2.366, 3);
});

test('gives the same on any number of threads, and no regions for a blank image', () => {
  const image = photo([200, 230]);
  expectThreadsAgree(() => new MSER().detect(image));
  const { msers, bboxes } = new MSER().detectRegions(Mat.zeros([80, 80]));
  expect([msers, bboxes.shape]).toEqual([[], [0, 4]]);
});

test('refuses settings that cannot work', () => {
  expect(() => new MSER({ edgeBlurSize: 4 })).toThrowCvError('BAD_ARGUMENT', 'odd, or 0');
  expect(() => new MSER({ maxArea: 50 })).toThrowCvError('BAD_ARGUMENT', 'at least minArea (60)');
});
