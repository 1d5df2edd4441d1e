import { CV_8UC1, CV_8UC3 } from '@cv/core';
import {
  FastFeatureDetector,
  GFTTDetector,
  MSER,
  ORB,
  SimpleBlobDetector,
  StarDetector,
} from '@cv/features2d';
import { extra, picture, workload } from '../harness/index.js';

/** 800×640. */
const graffiti = (type = CV_8UC1) => picture('opencv/graf1.png', type);

const inPython = (create: string, call = 'detect(image)') => ({
  setup: `detector = cv2.${create}`,
  body: `detector.${call}`,
});

const inOpenCVjs = (create: string) => ({
  setup: `const detector = own(new cv.${create})`,
  body: 'detector.detect(image, own(new cv.KeyPointVector()))',
});

workload('FAST', {
  inputs: () => ({ image: graffiti(), fast: new FastFeatureDetector({ threshold: 20 }) }),
  ours: ({ image, fast }) => fast.detect(image),
  python: inPython('FastFeatureDetector_create(20)'),
  opencvjs: inOpenCVjs('FastFeatureDetector(20)'),
});

workload('GFTT', {
  inputs: () => ({ image: graffiti(), gftt: new GFTTDetector() }),
  ours: ({ image, gftt }) => gftt.detect(image),
  python: inPython('GFTTDetector_create()'),
  opencvjs: inOpenCVjs('GFTTDetector()'),
});

workload('ORB', {
  inputs: () => ({ image: graffiti(), orb: new ORB({ nfeatures: 2000 }) }),
  ours: ({ image, orb }) => orb.detectAndCompute(image),
  python: inPython('ORB_create(2000)', 'detectAndCompute(image, None)'),
  opencvjs: {
    setup: 'const detector = own(new cv.ORB(2000))',
    body: 'detector.detectAndCompute(image, mat(), own(new cv.KeyPointVector()), dst)',
  },
});

workload('MSER regions', {
  inputs: () => ({ image: graffiti(), mser: new MSER() }),
  ours: ({ image, mser }) => mser.detectRegions(image),
  python: inPython('MSER_create()', 'detectRegions(image)'),
});

extra('MSER keypoints', {
  inputs: () => ({ image: graffiti(), mser: new MSER() }),
  ours: ({ image, mser }) => mser.detect(image),
  python: inPython('MSER_create()'),
  opencvjs: inOpenCVjs('MSER()'),
});

extra('MSER regions in colour', {
  inputs: () => ({ image: graffiti(CV_8UC3), mser: new MSER() }),
  ours: ({ image, mser }) => mser.detectRegions(image),
  python: inPython('MSER_create()', 'detectRegions(image)'),
});

extra('STAR', {
  inputs: () => ({ image: graffiti(), star: new StarDetector() }),
  ours: ({ image, star }) => star.detect(image),
  python: inPython('xfeatures2d.StarDetector_create()'),
});

extra('SimpleBlob', {
  inputs: () => ({ image: graffiti(), blobs: new SimpleBlobDetector() }),
  ours: ({ image, blobs }) => blobs.detect(image),
  python: inPython('SimpleBlobDetector_create()'),
});
