import { opencv } from '@cv/testing';
import { expect, test } from 'vitest';
import { FileStorage } from '../../../persistence/src/index.js';
import * as exported from '../index.js';

const features2d = { ...exported };
const { createFeatureDetector, FastFeatureDetector, GridAdaptedFeatureDetector, ORB } = features2d;
const open = (text) => new FileStorage(text, FileStorage.READ | FileStorage.MEMORY);
function textOf(item, name, format = '.yml') {
  const storage = new FileStorage(format, FileStorage.WRITE | FileStorage.MEMORY);
  item.write(storage, name);
  return storage.releaseAndGetString();
}

// Every setting differs from its default, and every fraction is exact as a 32-bit float.
// biome-ignore format: a line for each class
const CLASSES = [
  ['FastFeatureDetector', { threshold: 33, nonmaxSuppression: false, type: 1 }],
  ['ORB', { nfeatures: 77, scaleFactor: 1.5, nlevels: 3, edgeThreshold: 20, firstLevel: 1, WTA_K: 3, scoreType: 1, patchSize: 19, fastThreshold: 9 }],
  ['GFTTDetector', { maxCorners: 12, qualityLevel: 0.25, minDistance: 4, blockSize: 5, gradientSize: 7, useHarrisDetector: true, k: 0.125 }],
  ['MSER', { delta: 3, minArea: 10, maxArea: 99, maxVariation: 0.5, minDiversity: 0.75, maxEvolution: 50, areaThreshold: 1.5, minMargin: 0.25, edgeBlurSize: 3, pass2Only: true }],
  ['StarDetector', { maxSize: 16, responseThreshold: 11, lineThresholdProjected: 7, lineThresholdBinarized: 6, suppressNonmaxSize: 3 }],
  ['SimpleBlobDetector', { thresholdStep: 2.5, minThreshold: 10, maxThreshold: 99, minRepeatability: 3, minDistBetweenBlobs: 4, filterByColor: false, blobColor: 255, filterByArea: false, minArea: 1, maxArea: 2, filterByCircularity: true, minCircularity: 0.25, maxCircularity: 0.5, filterByInertia: false, minInertiaRatio: 0.125, maxInertiaRatio: 1, filterByConvexity: false, minConvexity: 0.75, maxConvexity: 2 }],
];

test.for(CLASSES)('the settings of %s pass through OpenCV and back', ([name, options]) => {
  const original = new features2d[name](options);
  for (const format of ['.yml', '.xml', '.json']) {
    const theirs = opencv`
detector = getattr(cv2.xfeatures2d if 'Star' in ${name} else cv2, ${name} + '_create')()
source = cv2.FileStorage(${textOf(original, 'mine', format)}, cv2.FILE_STORAGE_MEMORY)
detector.read(source.getNode('mine'))
target = cv2.FileStorage(${format}, cv2.FILE_STORAGE_WRITE | cv2.FILE_STORAGE_MEMORY)
detector.write(target, 'theirs')
target.releaseAndGetString()`;
    const copy = new features2d[name]();
    copy.read(open(theirs).get('theirs'));
    expect(copy.options).toMatchObject(options);
  }
});

test('an adapter stores its detector too, and reads the keys of OpenCV 2.4', () => {
  const grid = createFeatureDetector('GridORB');
  grid.read(
    open(
      '%YAML:1.0\nname: "Feature2D.Grid"\ndetector:\n   name: "Feature2D.ORB"\n   WTA_K: 4\n   nFeatures: 90\ngridCols: 2\n',
    ),
  );
  const copy = createFeatureDetector('GridORB');
  copy.read(open(textOf(grid)));
  expect(copy.options).toEqual({ maxTotalKeypoints: 1000, gridRows: 4, gridCols: 2 });
  expect(copy.detector.options).toEqual(new ORB({ WTA_K: 4, nfeatures: 90 }).options);
  const plain = new GridAdaptedFeatureDetector({ detector: { detect: () => [] } });
  expect(textOf(plain)).not.toContain('detector');
  plain.read(open(textOf(grid)));
  expect(plain.options.gridCols).toBe(2);
});

test.for([
  ['threshold: 5\ntype: 7', 'type must be'],
  ['threshold: 5.5', 'threshold must be an integer'],
  ['threshold: high', 'expected a number'],
  ['name: Feature2D.ORB\nthreshold: 5', 'those of "Feature2D.ORB"'],
  ['fast:\n  threshold: 5', 'holds none of them'],
])('refuses %j, and changes nothing', ([text, message]) => {
  const detector = new FastFeatureDetector({ threshold: 40 });
  expect(() => detector.read(open(text))).toThrowCvError('BAD_FILE', message);
  expect(detector.options.threshold).toBe(40);
});

test('says what it takes in place of a path', () => {
  expect(() => new ORB().read('orb.yml')).toThrowCvError('BAD_ARGUMENT', 'FileStorage');
  expect(() => new ORB().write('orb.yml')).toThrowCvError('BAD_ARGUMENT', 'FileStorage');
});
