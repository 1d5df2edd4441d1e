import { NORM_HAMMING, NORM_HAMMING2, NORM_L1, NORM_L2, NORM_L2SQR } from '@cv/core';
import { expect, test } from 'vitest';
import * as exported from '../index.js';

const features2d = { ...exported };
const {
  createAdjuster,
  createDescriptorExtractor,
  createDescriptorMatcher,
  createFeatureDetector,
} = features2d;

test('makes each detector, alone and in an adapter', () => {
  const classes = {
    FAST: 'FastFeatureDetector',
    STAR: 'StarDetector',
    SIFT: 'SIFT',
    SURF: 'SURF',
    ORB: 'ORB',
    MSER: 'MSER',
    GFTT: 'GFTTDetector',
    HARRIS: 'GFTTDetector',
    Dense: 'DenseFeatureDetector',
    SimpleBlob: 'SimpleBlobDetector',
  };
  for (const [name, className] of Object.entries(classes)) {
    expect(createFeatureDetector(name)).toBeInstanceOf(features2d[className]);
    for (const adapter of ['Grid', 'Pyramid']) {
      const made = createFeatureDetector(adapter + name);
      expect(made).toBeInstanceOf(features2d[`${adapter}AdaptedFeatureDetector`]);
      expect(made.detector).toBeInstanceOf(features2d[className]);
    }
  }
  expect(createFeatureDetector('HARRIS').options.useHarrisDetector).toBe(true);
  expect(createFeatureDetector('DynamicSURF').adjuster).toBeInstanceOf(features2d.SurfAdjuster);
});

test('makes each extractor and matcher', () => {
  for (const [name, size] of Object.entries({ SIFT: 128, SURF: 64, ORB: 32, BRIEF: 32 })) {
    expect(createDescriptorExtractor(name).descriptorSize()).toBe(size);
    expect(createDescriptorExtractor(`Opponent${name}`).descriptorSize()).toBe(3 * size);
  }
  const norms = ['', '-L1', '-SL2', '-Hamming', '-HammingLUT', '-Hamming(2)'].map(
    (ending) => createDescriptorMatcher(`BruteForce${ending}`).options.normType,
  );
  expect(norms).toEqual([NORM_L2, NORM_L1, NORM_L2SQR, NORM_HAMMING, NORM_HAMMING, NORM_HAMMING2]);
  expect(createDescriptorMatcher('FlannBased')).toBeInstanceOf(features2d.FlannBasedMatcher);
});

test.for(['fast', 'DynamicORB', 'toString', undefined])(
  'lists the names in place of %s',
  (name) => {
    expect(() => createFeatureDetector(name)).toThrowCvError('BAD_ARGUMENT', 'FAST, STAR, SIFT');
    expect(() => createAdjuster(name)).toThrowCvError('BAD_ARGUMENT', 'FAST, STAR or SURF');
  },
);
