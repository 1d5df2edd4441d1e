import { CV_8UC3, CV_8UC4, Mat, NORM_L1, norm } from '@cv/core';
import { opencv, photo } from '@cv/testing';
import { expect, test } from 'vitest';
import {
  drawKeypoints,
  drawMatches,
  DRAW_MATCHES_FLAGS_DRAW_OVER_OUTIMG as OVER,
  DRAW_MATCHES_FLAGS_DRAW_RICH_KEYPOINTS as RICH,
} from '../index.js';

const keypoints = [
  { pt: [20.5, 15.25], size: 22, angle: 30 },
  { pt: { x: 45, y: 30 }, size: 13 },
];
const color = [0, 200, 255];

test.for([0, RICH])("draws OpenCV's marks with flags %i", (flags) => {
  const image = Mat.zeros([44, 60]);
  const expected = opencv`cv2.drawKeypoints(${image}, [cv2.KeyPoint(20.5, 15.25, 22, 30), cv2.KeyPoint(45, 30, 13)], None, ${color}, ${flags})`;
  const picture = drawKeypoints(image, keypoints, { color, flags });
  // The two smooth their lines differently. A mark that is one pixel off differs by all its ink.
  expect(norm(picture, expected, { normType: NORM_L1 })).toBeLessThan(
    0.3 * norm(expected, { normType: NORM_L1 }),
  );
});

test('leaves the image alone, unless it is the output', () => {
  const image = photo([44, 60], CV_8UC3);
  const picture = drawKeypoints(image, keypoints);
  expect(image).toMatchMat(photo([44, 60], CV_8UC3));
  expect(picture).not.toMatchMat(image);
  expect(drawKeypoints(image, keypoints, { outImage: image })).toBe(image);
  expect(image).toMatchMat(picture);
});

test('draws over a picture that is large enough', () => {
  const image = photo([44, 60]);
  const outImage = Mat.zeros([50, 70], CV_8UC4);
  drawKeypoints(image, keypoints, { outImage, color: 255, flags: OVER });
  expect(outImage.pixel(0, 0)).toEqual([0, 0, 0, 0]);
  expect(outImage.pixel(30, 48)[0]).toBeGreaterThan(128);
  expect(() =>
    drawKeypoints(image, [], { outImage: Mat.zeros([9, 9]), flags: OVER }),
  ).toThrowCvError('BAD_SIZE', 'at least 44×60');
  expect(() => drawKeypoints(image, [], { color: 'red' })).toThrowCvError(
    'BAD_ARGUMENT',
    'drawKeypoints: color',
  );
});

test('a mask of matches may hold booleans', () => {
  const image = photo([44, 60]);
  const matches = [0, 1].map((i) => ({ queryIdx: i, trainIdx: i }));
  const draw = (list, matchesMask) =>
    drawMatches(image, keypoints, image, keypoints, list, { matchesMask });
  expect(draw(matches, [false, true])).toMatchMat(draw(matches.slice(1)));
});
