import { CV_8UC1, CV_32FC1, CV_32FC2, type Mat, typeToString } from '@cv/core';
import {
  approxPolyDP,
  arcLength,
  boundingRect,
  CHAIN_APPROX_NONE,
  contourArea,
  convexHull,
  DIST_HUBER,
  DIST_L2,
  findContours,
  fitEllipse,
  fitLine,
  minAreaRect,
  minEnclosingCircle,
  moments,
  pointPolygonTest,
  RETR_LIST,
} from '@cv/imgproc';
import { extra, noise, photo } from '../harness/index.js';
import { binaryPhoto } from './binary-inputs.js';

/** The contour of a photograph whose length is nearest to `length`. */
function contourOf(length: number): Mat {
  const { contours } = findContours(binaryPhoto(), RETR_LIST, CHAIN_APPROX_NONE);
  return contours.sort((a, b) => Math.abs(a.rows - length) - Math.abs(b.rows - length))[0].clone();
}

const CALLS: Record<string, [ours: (points: Mat) => unknown, python: string]> = {
  arcLength: [(points) => arcLength(points, true), 'arcLength(points, True)'],
  contourArea: [(points) => contourArea(points), 'contourArea(points)'],
  boundingRect: [boundingRect, 'boundingRect(points)'],
  moments: [(points) => moments(points), 'moments(points)'],
  pointPolygonTest: [
    (points) => pointPolygonTest(points, [9, 9], true),
    'pointPolygonTest(points, (9, 9), True)',
  ],
  approxPolyDP: [(points) => approxPolyDP(points, 2, true), 'approxPolyDP(points, 2, True)'],
  convexHull: [(points) => convexHull(points), 'convexHull(points)'],
  minAreaRect: [minAreaRect, 'minAreaRect(points)'],
  minEnclosingCircle: [minEnclosingCircle, 'minEnclosingCircle(points)'],
  fitEllipse: [fitEllipse, 'fitEllipse(points)'],
  fitLine: [
    (points) => fitLine(points, DIST_L2, 0, 0.01, 0.01),
    'fitLine(points, cv2.DIST_L2, 0, 0.01, 0.01)',
  ],
  'fitLine, Huber': [
    (points) => fitLine(points, DIST_HUBER, 0, 0.01, 0.01),
    'fitLine(points, cv2.DIST_HUBER, 0, 0.01, 0.01)',
  ],
};

for (const length of [5000, 100]) {
  for (const [name, [ours, python]] of Object.entries(CALLS)) {
    extra(`${name} of about ${length} points`, {
      inputs: () => ({ points: contourOf(length) }),
      ours: ({ points }) => ours(points),
      python: `cv2.${python}`,
    });
  }
}

extra('convexHull of a cloud', {
  inputs: () => ({ points: noise([100000, 1], CV_32FC2) }),
  ours: ({ points }) => convexHull(points),
  python: 'cv2.convexHull(points)',
});

for (const type of [CV_8UC1, CV_32FC1]) {
  extra(`moments of an image, ${typeToString(type)}`, {
    inputs: () => ({ src: photo(type) }),
    ours: ({ src }) => moments(src),
    python: 'cv2.moments(src)',
    opencvjs: 'cv.moments(src)',
  });
}
