import { CV_8UC3, CV_8UC4, Mat } from '@cv/core';
import { expect, test } from 'vitest';
import {
  DRAW_MATCHES_FLAGS_DRAW_OVER_OUTIMG,
  DRAW_MATCHES_FLAGS_DRAW_RICH_KEYPOINTS,
  DRAW_MATCHES_FLAGS_NOT_DRAW_SINGLE_POINTS,
  drawMatches,
} from '../index.js';

const at = (x, y) => ({ pt: { x, y }, size: 16, angle: 90, response: 0, octave: 0, classId: -1 });
const match = (index) => ({ queryIdx: index, trainIdx: index, imgIdx: 0, distance: 0 });
const [left, right] = [
  Mat.zeros([60, 40]).setTo(10),
  Mat.zeros([50, 30], CV_8UC4).setTo([1, 2, 3, 4]),
];
const keypoints = [at(15, 12), at(15, 35)];
const draw = (matches, options) =>
  drawMatches(left, keypoints, right, keypoints, matches, {
    matchColor: [0, 0, 255],
    singlePointColor: [0, 255, 0],
    ...options,
  });
const isRed = (picture, y, x) => picture.at(y, x, 2) > 150;

test('puts the images side by side, and joins the matched keypoints', () => {
  const picture = draw([match(0)]);
  expect(picture).toMatchObject({ shape: [60, 70], type: CV_8UC3 });
  expect([picture.pixel(0, 39), picture.pixel(0, 40), picture.pixel(55, 50)]).toEqual([
    [10, 10, 10],
    [1, 2, 3],
    [0, 0, 0],
  ]);
  expect([
    isRed(picture, 12, 30),
    isRed(picture, 12, 50),
    isRed(picture, 12, 62),
    isRed(picture, 35, 30),
  ]).toEqual([true, true, false, false]);
  expect(picture.at(35, 58, 1)).toBeGreaterThan(150);
});

test('takes a mask, and the lists of knnMatch', () => {
  expect(draw([match(0), match(1)], { matchesMask: [0, 1] })).toMatchMat(draw([match(1)]));
  expect(draw([[match(0)], [match(1)]], { matchesMask: [[1], [0]] })).toMatchMat(draw([match(0)]));
});

test('follows its flags', () => {
  expect(draw([], { flags: DRAW_MATCHES_FLAGS_NOT_DRAW_SINGLE_POINTS }).pixel(35, 58)).toEqual([
    1, 2, 3,
  ]);
  const rich = draw([match(0)], { flags: DRAW_MATCHES_FLAGS_DRAW_RICH_KEYPOINTS });
  expect([isRed(rich, 4, 15), isRed(rich, 17, 15), isRed(rich, 8, 15)]).toEqual([
    true,
    true,
    false,
  ]);
  const outImg = Mat.zeros([60, 70], CV_8UC3).setTo(99);
  draw([match(0)], { outImg, flags: DRAW_MATCHES_FLAGS_DRAW_OVER_OUTIMG });
  expect([outImg.at(0, 0), isRed(outImg, 12, 30)]).toEqual([99, true]);
});

test('gives each match a colour of its own by default', () => {
  const picture = draw([match(0), match(1)], { matchColor: undefined });
  expect(picture.pixel(12, 30)).not.toEqual(picture.pixel(35, 30));
});

test('refuses a match or mask that does not fit', () => {
  expect(() => draw([match(2)])).toThrowCvError(
    'BAD_ARGUMENT',
    'queryIdx of each match must be an integer from 0 to 1',
  );
  expect(() => draw([match(0)], { matchesMask: [1, 1] })).toThrowCvError('BAD_SIZE', 'matchesMask');
});
