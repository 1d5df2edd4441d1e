import { findHomography, RANSAC } from '@cv/calib3d';
import { CV_8UC1, CV_8UC3, CV_32FC2, Mat, NORM_HAMMING } from '@cv/core';
import { BFMatcher, FastFeatureDetector, ORB } from '@cv/features2d';
import { COLOR_BGR2GRAY, cvtColor, warpPerspective } from '@cv/imgproc';
import { extra, picture, workload } from '../harness/index.js';
import { LOCATE_IN_OPENCV_JS, LOCATE_IN_PYTHON, locateAs } from './pipeline.js';

const pair = (type = CV_8UC3) => ({
  a: picture('opencv/graf1.png', type),
  b: picture('opencv/graf3.png', type),
});

workload('cv align, without reading and writing', {
  inputs: () => pair(),
  ours: ({ a, b }) => warpPerspective(a, locateAs(a, b).homography, b.size),
  python: `${LOCATE_IN_PYTHON}cv2.warpPerspective(a, H, b.shape[1::-1])`,
  opencvjs: `${LOCATE_IN_OPENCV_JS}cv.warpPerspective(a, dst, H, b.size())`,
});

extra('stage: grey', {
  inputs: () => pair(),
  ours: ({ a }) => cvtColor(a, COLOR_BGR2GRAY),
  python: 'cv2.cvtColor(a, cv2.COLOR_BGR2GRAY)',
  opencvjs: 'cv.cvtColor(a, dst, cv.COLOR_BGR2GRAY)',
});

extra('stage: FAST', {
  inputs: () => ({ ...pair(CV_8UC1), fast: new FastFeatureDetector({ threshold: 20 }) }),
  ours: ({ a, fast }) => fast.detect(a),
  python: { setup: 'detector = cv2.FastFeatureDetector_create(20)', body: 'detector.detect(a)' },
  opencvjs: {
    setup: 'const detector = own(new cv.FastFeatureDetector(20))',
    body: 'detector.detect(a, own(new cv.KeyPointVector()))',
  },
});

extra('stage: ORB', {
  inputs: () => ({ ...pair(CV_8UC1), orb: new ORB({ nfeatures: 2000 }) }),
  ours: ({ a, orb }) => orb.detectAndCompute(a),
  python: { setup: 'detector = cv2.ORB_create(2000)', body: 'detector.detectAndCompute(a, None)' },
  opencvjs: {
    setup: 'const detector = own(new cv.ORB(2000))',
    body: 'detector.detectAndCompute(a, mat(), own(new cv.KeyPointVector()), dst)',
  },
});

extra('stage: matching', {
  inputs() {
    const [query, train] = Object.values(pair()).map(
      (image) => new ORB({ nfeatures: 2000 }).detectAndCompute(image).descriptors,
    );
    return { query, train };
  },
  ours: ({ query, train }) => new BFMatcher({ normType: NORM_HAMMING }).knnMatch(query, train, 2),
  python: 'cv2.BFMatcher(cv2.NORM_HAMMING).knnMatch(query, train, 2)',
  opencvjs:
    'own(new cv.BFMatcher(cv.NORM_HAMMING, false)).knnMatch(query, train, own(new cv.DMatchVectorVector()), 2)',
});

extra('stage: homography', {
  inputs() {
    const { a, b } = pair();
    const { keypoints, matches } = locateAs(a, b);
    return {
      source: Mat.from(
        matches.map(({ queryIdx }) => keypoints[0][queryIdx].pt),
        CV_32FC2,
      ),
      target: Mat.from(
        matches.map(({ trainIdx }) => keypoints[1][trainIdx].pt),
        CV_32FC2,
      ),
    };
  },
  ours: ({ source, target }) => findHomography(source, target, { method: RANSAC }),
  python: 'cv2.findHomography(source, target, cv2.RANSAC)',
  opencvjs: 'own(cv.findHomography(source, target, cv.RANSAC))',
});

extra('stage: warp', {
  inputs() {
    const { a, b } = pair();
    return { a, H: locateAs(a, b).homography };
  },
  ours: ({ a, H }) => warpPerspective(a, H, a.size),
  python: 'cv2.warpPerspective(a, H, a.shape[1::-1])',
  opencvjs: 'cv.warpPerspective(a, dst, H, a.size())',
});
