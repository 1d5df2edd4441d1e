import { BriefDescriptorExtractor, FastFeatureDetector, SIFT, SURF } from '@cv/features2d';
import { extra, picture, workload } from '../harness/index.js';

const graffiti = () => picture('opencv/graf1.png');

workload('SIFT', {
  inputs: () => ({ image: graffiti(), sift: new SIFT() }),
  ours: ({ image, sift }) => sift.detectAndCompute(image),
  python: { setup: 'detector = cv2.SIFT_create()', body: 'detector.detectAndCompute(image, None)' },
  time: 1.5,
});

extra('SIFT, keypoints only', {
  inputs: () => ({ image: graffiti(), sift: new SIFT() }),
  ours: ({ image, sift }) => sift.detect(image),
  python: { setup: 'detector = cv2.SIFT_create()', body: 'detector.detect(image)' },
  time: 1,
});

// OpenCV's wheels have no SURF.
extra('SURF', {
  inputs: () => ({ image: graffiti(), surf: new SURF() }),
  ours: ({ image, surf }) => surf.detectAndCompute(image),
});

extra('BRIEF', {
  inputs: () => ({
    image: graffiti(),
    corners: new FastFeatureDetector({ threshold: 20 }).detect(graffiti()),
    brief: new BriefDescriptorExtractor(),
  }),
  ours: ({ image, corners, brief }) => brief.compute(image, corners),
  python: {
    setup: 'extractor = cv2.xfeatures2d.BriefDescriptorExtractor_create()',
    body: 'extractor.compute(image, corners)',
  },
});
