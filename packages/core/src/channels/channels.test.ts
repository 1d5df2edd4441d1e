import {
  asView,
  DEPTHS,
  expectThreadsAgree,
  expectViewsAgree,
  forAll,
  noise,
  oddShapes,
  opencv,
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as cv from '../index.js';

const { CV_8UC1, CV_8UC3, CV_8UC4, CV_16S, CV_32F, CV_MAKETYPE, Mat } = cv;
const depths = fc.constantFrom(...DEPTHS);
const shapes = oddShapes.map(([rows, cols]) => [1 + (rows % 4), cols]);
const channelCounts = fc.constantFrom(1, 2, 3, 4, 5, 7, 19);

const planeOf = (mat, c) =>
  Mat.wrap(
    mat.data.filter((_, i) => i % mat.channels === c),
    mat.shape,
  );

test('mixChannels agrees with OpenCV', () => {
  const src = [noise([3, 9], CV_8UC4), noise([3, 9], CV_8UC1)];
  const dst = [noise([3, 9], CV_8UC3, { seed: 2 }), noise([3, 9], CV_8UC3, { seed: 3 })];
  const fromTo = [0, 2, 4, 1, 2, 0, 3, 3, -1, 5];
  const expected = opencv`cv2.mixChannels(${src}, ${dst}, ${fromTo})`;
  expect(cv.mixChannels(src, dst, fromTo)).toBe(dst);
  expect(dst).toEqual(expected);
});

test('splits and merges any depth and channel count', () => {
  const check = (shape, depth, channels) => {
    const src = noise(shape, CV_MAKETYPE(depth, channels));
    const planes = Array.from({ length: channels }, (_, c) => planeOf(src, c));
    expect(cv.split(src)).toEqual(planes);
    const mv = planes.map(() => asView(noise(shape, depth)));
    cv.split(asView(src), { mv });
    expect(mv).toEqual(planes);
    expect(cv.merge(mv)).toMatchMat(src);
    expectViewsAgree(planes[0], (first, options) => cv.merge([first, ...mv.slice(1)], options));
    expect(cv.extractChannel(src, channels - 1)).toMatchMat(planes.at(-1));
  };
  forAll([shapes, depths, channelCounts], check, 80);
});

test('routes any channel to any other', () => {
  const pairs = fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 8 });
  forAll([shapes, depths, channelCounts, channelCounts, pairs], (shape, depth, from, to, picks) => {
    const src = noise(shape, CV_MAKETYPE(depth, from));
    const before = noise(shape, CV_MAKETYPE(depth, to), { seed: 2 });
    const routes = picks.map(([source, target]) => [(source % (from + 1)) - 1, target % to]);
    const expected = cv.split(before);
    for (const [source, target] of routes) {
      expected[target] = source < 0 ? Mat.zeros(shape, depth) : planeOf(src, source);
    }
    const [dst] = cv.mixChannels([asView(src)], [asView(before)], routes.flat());
    expect(cv.split(dst)).toEqual(expected);
  });
});

test('merges arrays of several channels, inserts one, and swaps in place', () => {
  const [colour, alpha] = [noise([5, 21], CV_8UC3), noise([5, 21], CV_8UC1, { seed: 2 })];
  const [blue, green, red] = cv.split(colour);
  expect(cv.merge([colour, alpha])).toMatchMat(cv.merge([blue, green, red, alpha]));
  expect(cv.insertChannel(alpha, colour.clone(), 1)).toMatchMat(cv.merge([blue, alpha, red]));
  const both = [colour, alpha.clone()];
  cv.mixChannels(both, both, [0, 3, 3, 0]);
  expect(both).toEqual([cv.merge([alpha, green, red]), blue]);
});

test('takes more dimensions, empty matrices and a stream', async () => {
  const [cube, stream] = [noise([3, 4, 5], CV_MAKETYPE(CV_16S, 6)), new cv.Stream()];
  const again = cv.merge(cv.split(cube, { stream }), { stream });
  await stream.waitForCompletion();
  expect(again).toMatchMat(cube);
  expect(cv.merge(cv.split(Mat.zeros([0, 2], CV_8UC3)))).toMatchMat(Mat.zeros([0, 2], CV_8UC3));
});

test.for([3, 4, 13])('merges %i planes that are too large for the caches', (channels) => {
  const src = cv.repeat(noise([1, 1501], CV_MAKETYPE(cv.CV_8U, channels)), 1000, 1);
  const dst = Mat.zeros([1001, 1501], src.type).rowRange(1, 1001);
  expect(cv.norm(cv.merge(cv.split(src), { dst }), src)).toBe(0);
});

test('gives the same bytes on any number of threads', () => {
  const src = noise([501, 703], CV_8UC3);
  expectThreadsAgree(() => [...cv.split(src), cv.extractChannel(src, 1)]);
});

test('names the argument that is wrong', () => {
  const [a, colour] = [noise([2, 3]), noise([2, 3], CV_8UC3)];
  expect(() => cv.merge([a, noise([3, 2])])).toThrowCvError('BAD_SIZE', 'merge: mv[1]');
  expect(() => cv.merge([a, noise([2, 3], CV_32F)])).toThrowCvError('BAD_TYPE', 'depth CV_8U');
  expect(() => cv.merge(new Array(513).fill(a))).toThrowCvError('BAD_ARGUMENT', 'from 1 to 512');
  expect(() => cv.split(colour, { mv: [a] })).toThrowCvError('BAD_ARGUMENT', 'a list of 3');
  expect(() => cv.extractChannel(colour, 3)).toThrowCvError('BAD_ARGUMENT', 'coi');
  expect(() => cv.mixChannels([a], [colour], [1, 0])).toThrowCvError('BAD_ARGUMENT', 'fromTo[0]');
  expect(() => cv.insertChannel(a, [[1]], 0)).toThrowCvError('BAD_ARGUMENT', 'dst must be a Mat');
});
