import { CV_8UC1, CV_16S, CV_16SC1, CV_32F, CV_32FC1, CV_64FC1, CV_MAKETYPE, Mat } from '@cv/core';
import { asView, forAll, noise, stereoScene, wrongShare } from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { StereoBeliefPropagation, StereoConstantSpaceBP } from './index.js';

const SIDES = [
  [0, -1],
  [0, 1],
  [-1, 0],
  [1, 0],
];
const total = (values) => values.reduce((a, b) => a + b, 0);
const range = (count) => [...Array(count).keys()];

/**
 * The papers' algorithms, on whole images and with no short cuts. `cost(y, x, d)` is the data term.
 * With `nrPlane`, each node keeps only its best disparities.
 */
function plainly([rows, cols], cost, settings) {
  const { ndisp, iters, levels, maxDiscTerm, discSingleJump, nrPlane = ndisp } = settings;
  const belief = ({ data, from }) => data + total(from);
  let grid = null;
  for (let level = levels - 1; level >= 0; level--) {
    const size = 2 ** level;
    const under = (node, limit) =>
      range(size)
        .map((i) => node * size + i)
        .filter((i) => i < limit);
    const coarser = grid;
    grid = range(Math.ceil(rows / size)).map((y) =>
      range(Math.ceil(cols / size)).map((x) => {
        const offered =
          coarser?.[y >> 1][x >> 1] ?? range(ndisp).map((d) => ({ d, from: [0, 0, 0, 0] }));
        const node = offered.map(({ d, from }) => ({
          d,
          from: [...from],
          data: total(under(y, rows).flatMap((v) => under(x, cols).map((u) => cost(v, u, d)))),
        }));
        if (!settings.nrPlane) return node;
        const isMinimum = ({ d, data }) => !(node[d - 1]?.data <= data || node[d + 1]?.data < data);
        const tier = (choice) => +(!coarser && settings.useLocalInitDataCost && !isMinimum(choice));
        return node
          .toSorted((a, b) => tier(a) - tier(b) || belief(a) - belief(b))
          .slice(0, nrPlane * size);
      }),
    );
    for (let sweep = 0; sweep < iters; sweep++) {
      for (const [y, row] of grid.entries()) {
        for (let x = (y + sweep) % 2; x < row.length; x += 2) {
          for (const [side, [dy, dx]] of SIDES.entries()) {
            const totals = row[x].map((choice) => belief(choice) - choice.from[side]);
            const least = Math.min(...totals);
            for (const target of grid[y + dy]?.[x + dx] ?? []) {
              const penalty = (k) =>
                Math.min(discSingleJump * Math.abs(row[x][k].d - target.d), maxDiscTerm);
              target.from[side ^ 1] = Math.min(...totals.map((sum, k) => sum + penalty(k))) - least;
            }
          }
        }
      }
    }
  }
  const best = (node) => node.reduce((a, b) => (belief(b) < belief(a) ? b : a)).d;
  return Mat.wrap(Int16Array.from(grid.flat(), best), [rows, cols]);
}

function imageCost(left, right, { dataWeight, maxDataTerm, minDispTh = 0 }) {
  const [a, b] = [left.toArray(), right.toArray()];
  return (y, x, d) =>
    dataWeight *
    (d > x || d < minDispTh ? maxDataTerm : Math.min(Math.abs(a[y][x] - b[y][x - d]), maxDataTerm));
}

const between = (min, max) => fc.integer({ min, max });
const shapes = fc.tuple(between(1, 13), between(1, 37));
// Powers of two, and a cap that the range reaches, make both kinds of message exact.
const settings = fc.record({
  ndisp: fc.constantFrom(9, 16, 19, 35),
  iters: between(1, 4),
  levels: between(1, 4),
  maxDataTerm: fc.constantFrom(7, 20),
  dataWeight: fc.constantFrom(0.25, 1),
  maxDiscTerm: fc.constantFrom(2, 4, 8),
  discSingleJump: fc.constantFrom(1, 3),
});
const pair = (shape, seed) =>
  [0, 1].map((i) => noise(shape, CV_8UC1, { seed: seed + i, high: 30 }));

describe('StereoBeliefPropagation', () => {
  test('is the plain algorithm, at any size', () => {
    forAll(
      [shapes, settings, fc.nat()],
      (shape, options, seed) => {
        const [left, right] = pair(shape, seed);
        const expected = plainly(shape, imageCost(left, right, options), options);
        for (const msgType of [CV_32F, CV_16S]) {
          expect(
            new StereoBeliefPropagation({ ...options, msgType }).compute(left, right),
          ).toMatchMat(expected);
        }
      },
      10,
    );
  });

  test("is the plain algorithm on the caller's costs, in either layout and depth", () => {
    forAll(
      [shapes, settings, fc.nat()],
      ([rows, cols], options, seed) => {
        const { ndisp } = options;
        const data = noise([rows, cols * ndisp], CV_16SC1, { seed, low: -20, high: 40 });
        const values = data.toArray();
        const expected = plainly([rows, cols], (y, x, d) => values[y][x * ndisp + d], options);
        for (const msgType of [CV_32F, CV_16S]) {
          const matcher = new StereoBeliefPropagation({ ...options, msgType });
          expect(matcher.computeFromCost(asView(data))).toMatchMat(expected);
          expect(matcher.computeFromCost(data.convertTo(CV_32F).reshape(ndisp))).toMatchMat(
            expected,
          );
        }
      },
      5,
    );
  });

  test.for([CV_32F, CV_16S])('never chooses a cost of Infinity or NaN (depth %i)', (msgType) => {
    const data = Mat.zeros([6, 9], CV_MAKETYPE(CV_32F, 3));
    const expected = Mat.zeros([6, 9], CV_16SC1);
    for (let i = 0; i < 54; i++) {
      expected.data[i] = ((i * i) % 3) + (i % 2);
      data.data.fill(i % 5 ? Infinity : Number.NaN, 3 * i, 3 * i + 3);
      data.data[3 * i + expected.data[i]] = 1000;
    }
    expect(new StereoBeliefPropagation({ ndisp: 3, msgType }).computeFromCost(data)).toMatchMat(
      expected,
    );
  });

  test('refuses costs that do not fit ndisp', () => {
    const matcher = new StereoBeliefPropagation({ ndisp: 4 });
    expect(() => matcher.computeFromCost(Mat.zeros([3, 10], CV_32FC1))).toThrowCvError(
      'BAD_SIZE',
      'columns × 4',
    );
    expect(() => matcher.computeFromCost(Mat.zeros([3, 8], CV_64FC1))).toThrowCvError(
      'BAD_TYPE',
      'CV_32F',
    );
  });
});

describe('StereoConstantSpaceBP', () => {
  test('is the plain algorithm, at any size', () => {
    const own = fc.record({
      nrPlane: between(1, 5),
      minDispTh: between(0, 2),
      useLocalInitDataCost: fc.boolean(),
    });
    forAll(
      [fc.tuple(between(1, 13), between(1, 70)), settings, own, fc.nat()],
      (shape, shared, more, seed) => {
        const options = { ...shared, ...more };
        const [left, right] = pair(shape, seed);
        const expected = plainly(shape, imageCost(left, right, options), options);
        for (const msgType of [CV_32F, CV_16S]) {
          expect(
            new StereoConstantSpaceBP({ ...options, msgType }).compute(left, right),
          ).toMatchMat(expected);
        }
      },
      20,
    );
  });

  test('searches 2048 disparities in memory that dense propagation cannot', () => {
    const { left, right } = stereoScene([16, 200]);
    const options = { ndisp: 2048, maxBytes: 2 ** 21 };
    expect(new StereoConstantSpaceBP(options).compute(left, right).at(1, 50)).toBe(3);
    expect(() => new StereoBeliefPropagation(options).compute(left, right)).toThrowCvError(
      'LIMIT_EXCEEDED',
    );
  });
});

describe.for([StereoBeliefPropagation, StereoConstantSpaceBP])('%o', (Matcher) => {
  test.for([1, 3, 4])(
    'finds a known scene with %i channels, and a plain patch in it',
    (channels) => {
      const scene = stereoScene([64, 130], { channels, wall: 4, box: 19 });
      scene.left.roi([20, 20, 20, 20]).setTo(60);
      scene.right.roi([16, 20, 20, 20]).setTo(60);
      for (const msgType of [CV_32F, CV_16S]) {
        const disparity = new Matcher({ ndisp: 20, msgType }).compute(scene.left, scene.right);
        expect(wrongShare(scene, disparity)).toBeLessThan(0.02);
        expect(disparity.at(30, 30)).toBe(4);
      }
    },
  );

  test('weighs channels as in luma', () => {
    // One step away, blue is off by 50; at no step, green is off by 12, which weighs more.
    const left = Mat.wrap(Uint8Array.of(0, 0, 0, 100, 100, 100), [1, 2], 3);
    const match = (green) => {
      const right = Mat.wrap(Uint8Array.of(150, 100, 100, 100, green, 100), [1, 2], 3);
      return new Matcher({ ndisp: 2, maxDiscTerm: 0.001 }).compute(left, right).at(0, 1);
    };
    expect([match(112), match(108)]).toEqual([1, 0]);
  });

  test('keeps the type of dst', () => {
    const { left, right } = stereoScene([12, 40]);
    const matcher = new Matcher({ ndisp: 16 });
    for (const type of [CV_8UC1, CV_32FC1]) {
      const dst = Mat.zeros([12, 40], type);
      expect(matcher.compute(left, right, { dst })).toBe(dst);
      expect(dst).toMatchMat(matcher.compute(left, right).convertTo(type));
    }
  });

  test('recommends settings that it accepts, however small or large the image', () => {
    for (const side of [1, 7, 640, 30000]) {
      const recommended = Matcher.estimateRecommendedParams(side, side);
      expect(new Matcher(recommended).options).toMatchObject(recommended);
    }
    expect(() => Matcher.estimateRecommendedParams(0, 5)).toThrowCvError('BAD_ARGUMENT', 'width');
  });

  test('refuses settings out of range', () => {
    for (const options of [
      { msgType: 0 },
      { levels: 11 },
      { iters: 0 },
      { dataWeight: Number.NaN },
    ]) {
      expect(() => new Matcher(options)).toThrowCvError('BAD_ARGUMENT', Object.keys(options)[0]);
    }
  });
});

test('the rules of thumb', () => {
  expect(StereoBeliefPropagation.estimateRecommendedParams(450, 375)).toEqual({
    ndisp: 112,
    iters: 6,
    levels: 5,
  });
  expect(StereoConstantSpaceBP.estimateRecommendedParams(1920, 1080)).toEqual({
    ndisp: 612,
    iters: 15,
    levels: 4,
    nrPlane: 19,
  });
});
