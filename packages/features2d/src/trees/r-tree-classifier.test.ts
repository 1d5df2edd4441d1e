import { join } from 'node:path';
import { addWeighted, CvError } from '@cv/core';
import { expectThreadsAgree, forAll, noise, temporaryFolder } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shareCorrect, turnedScene } from '../../../../tools/testing/turned-scene.js';
import { BFMatcher, CalonderDescriptorExtractor, RTreeClassifier } from '../index.js';

const { first, second, before, after } = turnedScene(5, 0.95, 70);
const base = before.slice(30).map(({ pt }) => ({ ...pt, image: first }));
const SETTINGS = {
  numTrees: 48,
  depth: 7,
  views: 300,
  thetaMin: -0.5,
  thetaMax: 0.5,
  lambdaMin: 0.8,
  lambdaMax: 1.2,
};
const full = new RTreeClassifier().train(base, SETTINGS);
const patchAt = (image, { x, y }) => image.roi([Math.round(x) - 16, Math.round(y) - 16, 32, 32]);

test('a signature gives the probability of each base keypoint', () => {
  const signatures = after.slice(30).map(({ pt }) => full.getSignature(patchAt(second, pt)));
  for (const values of signatures) expect(values.reduce((a, b) => a + b)).toBeCloseTo(1, 4);
  const right = signatures.filter((values, i) => values[i] === Math.max(...values));
  expect(right.length / base.length).toBeGreaterThan(0.9);
});

test.for([false, true])(
  'reduced signatures match other keypoints, with quantized %s',
  (quantized) => {
    const classifier = new RTreeClassifier().train(base, { ...SETTINGS, reducedNumDim: 33 });
    const extractor = new CalonderDescriptorExtractor({ classifier, quantized, sigma: 0 });
    const edge = { pt: [15, 99], size: 1 };
    const [a, b] = extractor.compute(
      [first, second],
      [[edge, ...before.slice(0, 30)], after.slice(0, 30)],
    );
    expect([a.descriptors.shape, a.descriptors.type]).toEqual([
      [30, 33],
      extractor.descriptorType(),
    ]);
    expect(a.descriptors.row(0).data).toEqual(
      classifier.getSignature(patchAt(first, before[0].pt), { quantized }),
    );
    const matches = new BFMatcher({ normType: extractor.defaultNorm() }).match(
      b.descriptors,
      a.descriptors,
    );
    expect(shareCorrect(matches, 30)).toBeGreaterThan(0.8);
  },
);

test('smoothing lets signatures match through noise', () => {
  const noisy = addWeighted(second, 0.5, noise(second.shape), 0.5, 0);
  const shareWith = (options) => {
    const extractor = new CalonderDescriptorExtractor({ classifier: full, ...options });
    const [a, b] = extractor.compute([first, noisy], [before.slice(0, 30), after.slice(0, 30)]);
    const matcher = new BFMatcher({ normType: extractor.defaultNorm() });
    return shareCorrect(matcher.match(b.descriptors, a.descriptors), 30);
  };
  expect(shareWith({})).toBeGreaterThan(shareWith({ sigma: 0 }) + 0.3);
});

/** The format, written out: one tree that compares pixels 0 and 33, and then 1 and 2 or 3 and 4. */
const FILE = new Uint8Array(
  [
    Int32Array.of(1, 2, 5, 8, 2, 2),
    Uint16Array.of(0, 33, 1, 2, 3, 4),
    Float32Array.of(0, 1, 0.25, 0.75, 0.5, 0.5, 1, 0),
  ].flatMap(({ buffer }) => [...new Uint8Array(buffer)]),
);

test('a patch goes right where the first pixel is the brighter', () => {
  const classifier = new RTreeClassifier().read(FILE);
  const patch = noise([32, 32]).setTo(0);
  patch.data[1] = 9;
  expect([...classifier.getSignature(patch)]).toEqual([0.25, 0.75]);
  expect([...classifier.getSparseSignature(patch, 0.3)]).toEqual([0, 0.75]);
  expect(RTreeClassifier.countNonZeroElements(classifier.getSparseSignature(patch, 0.3))).toBe(1);
  expect([...classifier.getSignature(patch, { quantized: true })]).toEqual([64, 191]);
  expect([classifier.classes(), classifier.originalNumClasses(), classifier.toBytes()]).toEqual([
    2,
    5,
    FILE,
  ]);
  expect([...classifier.setQuantization(2).getSignature(patch, { quantized: true })]).toEqual([
    85, 170,
  ]);
  patch.data[0] = 1;
  expect([...classifier.getSignature(patch)]).toEqual([0.5, 0.5]);
});

test('a saved classifier describes as the first did', () => {
  const classifierFile = join(temporaryFolder(), 'trees.rtc');
  full.write(classifierFile);
  const [a, b] = [{ classifier: full }, { classifierFile }].map((options) =>
    new CalonderDescriptorExtractor(options).compute(second, after),
  );
  expect(b.descriptors).toMatchMat(a.descriptors);
});

test('a damaged file is refused, or else is safe to use', () => {
  forAll(
    [fc.nat(FILE.length - 1), fc.nat(255)],
    (place, value) => {
      expect(() => new RTreeClassifier().read(FILE.subarray(0, place))).toThrowCvError('BAD_FILE');
      try {
        const signature = new RTreeClassifier()
          .read(FILE.with(place, value))
          .getSignature(noise([32, 32]));
        expect(signature.every(Number.isFinite)).toBe(true);
      } catch (error) {
        if (!(error instanceof CvError && error.code === 'BAD_FILE')) throw error;
      }
    },
    200,
  );
});

test('training depends on the seed alone, and tells its progress', () => {
  const steps = [];
  const train = (options) =>
    new RTreeClassifier().train(base.slice(0, 2), { depth: 3, views: 130, ...options }).toBytes();
  expectThreadsAgree(train);
  expect(train({ seed: 5, onProgress: (...step) => steps.push(step) })).not.toEqual(train());
  expect(steps).toEqual([
    [128, 130],
    [130, 130],
  ]);
});

test('names what is wrong', () => {
  const blank = new RTreeClassifier();
  expect(() => blank.getSignature(noise([32, 32]))).toThrowCvError('BAD_STATE', 'not been trained');
  expect(() => full.getSignature(noise([31, 32]))).toThrowCvError('BAD_SIZE', '32×32');
  expect(() => blank.train([])).toThrowCvError('BAD_ARGUMENT', 'baseSet');
  expect(() => blank.train([{ x: 300, y: 1, image: first }])).toThrowCvError(
    'BAD_ARGUMENT',
    'inside its image',
  );
  expect(() => blank.train(base, { depth: 16, numTrees: 999 })).toThrowCvError(
    'LIMIT_EXCEEDED',
    'maxBytes',
  );
  expect(() => blank.read('missing.rtc')).toThrowCvError('IO_ERROR', 'missing.rtc');
});
