import { CV_32F, Mat, TERM_CRITERIA_COUNT } from '@cv/core';
import {
  accuracy,
  expectThreadsAgree,
  forAll,
  MIXED_TYPES,
  mixedTable,
  noise,
  opencv,
  random,
  rootMeanSquare,
} from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  BOOST_DISCRETE,
  BOOST_GENTLE,
  BOOST_LOGIT,
  BOOST_REAL,
  Boost,
  DTrees,
  RAW_OUTPUT,
  ROW_SAMPLE,
  RTrees,
  TrainData,
} from '../index.js';

const [known, unseen] = [mixedTable(1200, 1), mixedTable(600, 2)];
const fit = (model, responses, options = {}) =>
  model.train(known.samples, ROW_SAMPLE, responses, { varType: MIXED_TYPES, ...options });
const column = (values) => Mat.wrap(values, [values.length, 1]);
const text = (model) => new TextDecoder().decode(model.toBytes());
const trees = (count) => ({ termCriteria: [TERM_CRITERIA_COUNT, count, 0] });
// With no more than 255 values in a variable, bins lose nothing.
const few = mixedTable(250, 3);

describe('DTrees', () => {
  test.each(['labels', 'truth'])('grows the tree that OpenCV grows for %s', (name) => {
    const wanted = opencv`
tree = cv2.ml.DTrees_create()
tree.setMaxDepth(3)
tree.setCVFolds(0)
tree.train(${few.samples}, cv2.ml.ROW_SAMPLE, ${column(few[name])})
tree.predict(${few.samples})[1]`;
    const model = new DTrees({ maxDepth: 3 }).train(few.samples, ROW_SAMPLE, few[name]);
    expect(rootMeanSquare(model.predict(few.samples), wanted.data)).toBeLessThan(1e-6);
  });

  test('a full tree gives every sample back, in batches and one by one', () => {
    const sizes = [fc.integer({ min: 1, max: 250 }), fc.integer({ min: 1, max: 19 }), fc.nat()];
    forAll(sizes, (count, variables, seed) => {
      const samples = noise([count, variables], CV_32F, { seed });
      for (let i = 0; variables > 1 && i < samples.total(); i += 2 * variables + 1)
        samples.data[i] = NaN;
      const next = random(seed + 1);
      const Responses = seed % 2 ? Int32Array : Float32Array;
      const responses = Responses.from({ length: count }, () => 11 * next());
      const model = new DTrees({ minSampleCount: 1, regressionAccuracy: 0 });
      model.train(samples, ROW_SAMPLE, responses);
      expect([...model.predict(samples).data]).toEqual([...responses]);
      expect(model.predict(samples.row(count - 1).data)).toBe(responses[count - 1]);
    });
  });

  test('splits even where only the next split gains', () => {
    const corners = [
      [0, 0],
      [0, 1],
      [1, 0],
      [1, 1],
    ];
    for (const responses of [Int32Array.of(0, 1, 1, 0), Float32Array.of(0, 1, 1, 0)]) {
      const model = new DTrees({ minSampleCount: 1 }).train(corners, ROW_SAMPLE, responses);
      expect([...model.predict(corners).data]).toEqual([0, 1, 1, 0]);
    }
  });

  test('thresholds lie between the values, and rare values keep their own bins', () => {
    const values = Float32Array.from({ length: 3000 }, (_, i) => (i % 10 ? 0 : i - 1505));
    const labels = Int32Array.from(values, (value) => Number(value === 0));
    const model = new DTrees().train(column(values), ROW_SAMPLE, labels);
    expect([-2.6, -2.4, 2.4, 2.6].map((value) => model.predict([value]))).toEqual([0, 1, 1, 0]);
  });

  test('stops at regressionAccuracy and minSampleCount', () => {
    const grown = (options) =>
      new DTrees({ minSampleCount: 1, ...options })
        .train([[0], [1]], ROW_SAMPLE, [0.5, 1.5])
        .predict([0]);
    expect([0.49, 0.51].map((regressionAccuracy) => grown({ regressionAccuracy }))).toEqual([
      0.5, 1,
    ]);
    expect(grown({ minSampleCount: 2 })).toBe(1);
  });

  test('priors and weights tip the balance', () => {
    const verdict = (settings, options?) =>
      new DTrees(settings).train([[0], [0], [0]], ROW_SAMPLE, [5, 5, 8], options);
    expect(verdict({}).predict([0])).toBe(5);
    expect(verdict({ priors: [1, 3] }).predict([0])).toBe(8);
    expect(verdict({}, { sampleWeights: [1, 1, 3] }).predict([0], { flags: RAW_OUTPUT })).toBe(1);
  });

  test.each([Int32Array, Float32Array])('pruning cuts away what fits noise %#', (Responses) => {
    const next = random(4);
    const clean = ({ samples }) => Responses.from(samples.toArray(), ([a]) => Number(a > 0.5));
    const noisy = clean(known).map((value) => (next() < 0.15 ? 1 - value : value));
    const sizeOf = (options) => text(fit(new DTrees(options), noisy)).match(/ depth:/g).length;
    expect(sizeOf({})).toBeGreaterThan(100);
    expect(sizeOf({ CVFolds: 5 })).toBe(3);
    expect(sizeOf({ CVFolds: 5, use1SERule: false })).toBeLessThan(20);
    const pruned = fit(new DTrees({ CVFolds: 5 }), known.labels);
    expect(accuracy(pruned.predict(unseen.samples), unseen.labels)).toBeGreaterThan(0.85);
  });
});

describe('RTrees', () => {
  const deep = { maxDepth: 20, minSampleCount: 2, ...trees(30) };

  test('its out-of-bag error foretells the held-out one', () => {
    const classifier = fit(new RTrees(deep), known.labels);
    const { error } = classifier.calcError(
      new TrainData(unseen.samples, ROW_SAMPLE, unseen.labels),
    );
    expect(error).toBeLessThan(9);
    expect(Math.abs(100 * classifier.getOOBError() - error)).toBeLessThan(2.5);
    const regressor = fit(new RTrees(deep), known.truth);
    const distance = rootMeanSquare(regressor.predict(unseen.samples), unseen.truth);
    expect(distance).toBeLessThan(0.3);
    expect(Math.sqrt(regressor.getOOBError()) / distance).toBeCloseTo(1.1, 0);
  });

  test('stops as soon as that error is low enough', () => {
    let count = 0;
    const onProgress = (done) => {
      count = done;
    };
    const model = fit(new RTrees({ ...deep, termCriteria: [3, 99, 0.1] }), known.labels, {
      onProgress,
    });
    expect(model.getOOBError()).toBeLessThan(0.1);
    const shorter = fit(new RTrees({ ...deep, ...trees(count - 1) }), known.labels);
    expect(shorter.getOOBError()).toBeGreaterThanOrEqual(0.1);
  });

  test('the votes add up, and the winner is predicted', () => {
    const model = fit(new RTrees(trees(7)), known.labels);
    const [labels, ...votes] = model.getVotes(unseen.samples).toArray();
    expect(new Set(votes.map(([a, b, c]) => a + b + c))).toEqual(new Set([7]));
    const winners = votes.map((row) => labels[row.indexOf(Math.max(...row))]);
    expect([...model.predict(unseen.samples).data]).toEqual(winners);
  });

  test('shuffling shows that noise does not matter, where its splits seem to', () => {
    const noiseShare = (calculateVarImportance) =>
      fit(new RTrees({ ...deep, calculateVarImportance }), known.labels)
        .getVarImportance()
        .at(2, 0);
    expect(noiseShare(false)).toBeGreaterThan(0.02);
    expect(noiseShare(true)).toBeLessThan(0.005);
  });
});

describe('Boost', () => {
  const kinds = [BOOST_DISCRETE, BOOST_REAL, BOOST_LOGIT, BOOST_GENTLE];

  test.each(kinds)('kind %i sums what OpenCV sums', (boostType) => {
    const labels = few.pairs.map((label, i) => (i % 7 === 0 ? 1 - label : label));
    const wanted = opencv`
boost = cv2.ml.Boost_create()
boost.setBoostType(${boostType})
boost.setWeakCount(4)
boost.setWeightTrimRate(0)
boost.train(${few.samples}, cv2.ml.ROW_SAMPLE, ${column(labels)})
boost.predict(${few.samples}, flags=cv2.ml.DTREES_PREDICT_SUM)[1]`;
    const model = new Boost({ boostType, weakCount: 4, weightTrimRate: 0 });
    const sums = model
      .train(few.samples, ROW_SAMPLE, labels)
      .predict(few.samples, { flags: RAW_OUTPUT });
    expect(rootMeanSquare(sums, wanted.data)).toBeLessThan(1e-4);
  });

  test.each(kinds)('kind %i learns a sum of three terms from stumps', (boostType) => {
    const model = fit(new Boost({ boostType }), known.pairs);
    expect(accuracy(model.predict(unseen.samples), unseen.pairs)).toBeGreaterThan(0.93);
  });

  test.each(kinds)('kind %i stays finite long after it is perfect', (boostType) => {
    const model = new Boost({ boostType, weakCount: 150, minSampleCount: 1 });
    model.train([[0], [1], [2], [3]], ROW_SAMPLE, [7, 7, 9, 9]);
    expect([...Boost.load(model.toBytes()).predict([[0], [1], [2], [3]]).data]).toEqual([
      7, 7, 9, 9,
    ]);
  });
});

test('any number of threads grows the same trees', () => {
  const { samples, labels, truth, pairs } = mixedTable(12000);
  const options = { varType: MIXED_TYPES };
  expectThreadsAgree(() => [
    text(new DTrees({ maxDepth: 6 }).train(samples, ROW_SAMPLE, labels, options)),
    text(new RTrees(trees(7)).train(samples, ROW_SAMPLE, truth, options)),
    text(new Boost({ weakCount: 3, maxDepth: 3 }).train(samples, ROW_SAMPLE, pairs, options)),
  ]);
});

test.each([
  [() => new DTrees({ CVFolds: 1 }), 'CVFolds must be 0, or 2 or more'],
  [() => new DTrees({ maxDepth: -1 }), 'maxDepth must be an integer of at least 0'],
  [() => fit(new DTrees({ priors: [1, 2] }), known.labels), 'one for each of 3 classes, got 2'],
  [() => fit(new DTrees({ priors: [0, 0] }), known.pairs), 'priors must be above 0 for some'],
  [() => new RTrees({ termCriteria: [1, 0, 0] }), 'a count or an error above 0'],
  [() => new RTrees().getOOBError(), 'not trained'],
  [() => fit(new RTrees(trees(1)), known.truth).getVotes(known.samples), 'not a classifier'],
  [() => fit(new Boost(), known.labels), 'must be of two classes'],
  [() => new Boost({ boostType: 4 }), 'boostType must be BOOST_DISCRETE,'],
])('refuses bad input %#', (call, message) => {
  expect(call).toThrow(message);
});
