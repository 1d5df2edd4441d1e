import { inspect } from 'node:util';
import { asView, DEPTHS, noise, packed, random } from '@cv/testing';
import { describe, expect, test } from 'vitest';
import {
  CV_8U,
  CV_8UC3,
  CV_16S,
  CV_32F,
  CV_32S,
  CV_64F,
  CV_64FC2,
  Mat,
  minMaxLoc,
  NORM_INF,
  NORM_L1,
  NORM_MINMAX,
  norm,
  normalize,
  SparseMat,
} from '../index.js';

const sorted = (sparse) => [...sparse].sort(([a], [b]) => String(a).localeCompare(String(b)));
const sample = () => new SparseMat([3, 4]).set([0, 1], 3).set([2, 3], -4);

describe('elements', () => {
  test.each([[[40]], [[9, 11]], [[4, 5, 6]], [[2, 2 ** 31 - 1]]])(
    'behave as a Map does in %j',
    (shape) => {
      const next = random(shape.length);
      const sparse = new SparseMat(shape, CV_64F);
      const model = new Map();
      for (let step = 0; step < 4000; step++) {
        const index = shape.map((size) => size - 1 - Math.floor(next() * Math.min(size, 300)));
        const [key, action] = [String(index), next()];
        const options = step % 2 ? { hash: sparse.hash(index) } : undefined;
        expect(sparse.has(index, options)).toBe(model.has(key));
        expect(sparse.get(index, options)).toBe(model.get(key) ?? 0);
        if (action < 0.3) {
          sparse.set(index, step, options);
          model.set(key, step);
        } else if (action < 0.6) {
          sparse.add(index, 0.5, options);
          model.set(key, (model.get(key) ?? 0) + 0.5);
        } else {
          expect(sparse.erase(index, options)).toBe(model.delete(key));
        }
      }
      expect(sparse.nzcount()).toBe(model.size);
      expect(new Map([...sparse.clone()].map(([index, value]) => [String(index), value]))).toEqual(
        model,
      );
    },
  );

  test('are rounded and saturated, channel by channel', () => {
    const sparse = new SparseMat([5], CV_8UC3).set(1, [2.5, 300, -1]).add(1, 10).add([2], [1, 2]);
    expect([sparse.get(0), sparse.get(1), sparse.get(2)]).toEqual([
      [0, 0, 0],
      [12, 255, 10],
      [1, 2, 0],
    ]);
    expect([sparse.dims, sparse.elemSize(), sparse.elemSize1()]).toEqual([1, 3, 1]);
  });

  test('may be erased while iterating, ahead of the iterator too', () => {
    const sparse = new SparseMat([1000], CV_32S);
    for (let i = 0; i < 1000; i++) sparse.set(i, i);
    let visits = 0;
    for (const [[i]] of sparse.entries()) {
      visits++;
      sparse.erase(i ^ 1);
      if (i >= 10) sparse.erase(i);
    }
    expect([visits, sparse.nzcount()]).toEqual([500, 5]);
  });

  test('are refused at a bad index, with a bad value or with the hash of another index', () => {
    const sparse = sample();
    expect(() => sparse.get([3, 0])).toThrow(
      'SparseMat.get: index[0] must be an integer from 0 to 2, got 3',
    );
    for (const index of [[0], [0, -1], [0, 0.5], [0, '1'], [0, 1n], null, 1]) {
      expect(() => sparse.set(index, 1)).toThrow(/^SparseMat.set: index/);
    }
    expect(() => sparse.set([1, 1], 'x')).toThrow(/value must be/);
    expect(() => sparse.add([0, 1], 1, { hash: sparse.hash([2, 3]) })).toThrow(/hash must be/);
    expect(() => new SparseMat([2, -1])).toThrow(/^SparseMat: each length/);
    expect(sorted(sparse)).toEqual(sorted(sample()));
  });

  test('print readably', () => {
    expect(inspect(sample())).toBe(
      'SparseMat 3×4 CV_32FC1 with 2 stored\n  [0, 1]: 3\n  [2, 3]: -4',
    );
  });
});

describe('copies', () => {
  test.each(DEPTHS)('go to and from dense matrices of depth %i', (depth) => {
    const plane = noise([6, 10], depth + 8, { low: 0, high: 2 });
    for (const dense of [plane, asView(plane), plane.reshape(1, [2, 3, 4, 5])]) {
      const back = SparseMat.from(dense).toMat();
      expect([back.shape, back.type, back.data]).toEqual([dense.shape, dense.type, packed(dense)]);
    }
  });

  test('store only what is not zero', () => {
    const dense = Mat.from(
      [
        [
          [0, 0],
          [0, 7],
        ],
        [
          [Number.NaN, 0],
          [-0, 0],
        ],
      ],
      CV_64FC2,
    );
    expect(sorted(SparseMat.from(dense))).toEqual([
      [
        [0, 1],
        [0, 7],
      ],
      [
        [1, 0],
        [Number.NaN, 0],
      ],
    ]);
  });

  test('are scaled, shifted and saturated', () => {
    expect(sorted(sample().convertTo(CV_8U, { alpha: 1.5 }))).toEqual([
      [[0, 1], 4],
      [[2, 3], 0],
    ]);
    const dst = asView(new Mat([3, 4], CV_16S).setTo(9));
    expect(sample().toMat({ type: CV_16S, alpha: 2, beta: 1, dst }).toArray()).toEqual([
      [1, 7, 1, 1],
      [1, 1, 1, 1],
      [1, 1, 1, -7],
    ]);
    expect(new SparseMat([2]).set(1, 5).copyTo(new Mat()).toArray()).toEqual([[0], [5]]);
    expect(() => sample().copyTo(new Mat([2, 2], CV_32F))).toThrow(/dst must be empty or 3×4/);
    expect(() => new SparseMat([1e6, 1e6]).toMat()).toThrow(/under 4 GiB/);
  });

  test('are their own, but for assignTo', () => {
    const sparse = sample();
    const others = [
      sparse.clone(),
      sparse.copyTo(new SparseMat()),
      sparse.assignTo(new SparseMat(), { type: CV_64F }),
    ];
    const alias = sparse.assignTo(new SparseMat());
    sparse.create([3, 4]);
    expect([...others, alias].map((other) => other.nzcount())).toEqual([2, 2, 2, 0]);
    expect(sparse.create([7], CV_8U).set(6, 1).shape).toEqual([7]);
    expect(alias.shape).toEqual([3, 4]);
  });
});

describe('statistics', () => {
  const withErased = () => {
    const sparse = new SparseMat([3, 4]).set([1, 1], 99).set([0, 1], 3).set([2, 3], -4);
    sparse.erase([1, 1]);
    return sparse;
  };

  test.each([sample, withErased])('count the stored elements', (make) => {
    const sparse = make();
    expect([undefined, NORM_L1, NORM_INF].map((normType) => norm(sparse, { normType }))).toEqual([
      5, 7, 4,
    ]);
    expect(minMaxLoc(sparse)).toEqual({ minVal: -4, maxVal: 3, minIdx: [2, 3], maxIdx: [0, 1] });
    expect(sorted(normalize(sparse, { alpha: 10 }))).toEqual([
      [[0, 1], 6],
      [[2, 3], -8],
    ]);
    expect(normalize(sparse, { normType: NORM_INF, dst: sparse }).get([0, 1])).toBe(0.75);
  });

  test('of nothing are zero', () => {
    const sparse = new SparseMat([2, 2, 2]);
    expect([norm(sparse), normalize(sparse).nzcount()]).toEqual([0, 0]);
    expect(minMaxLoc(sparse)).toEqual({
      minVal: 0,
      maxVal: 0,
      minIdx: [-1, -1, -1],
      maxIdx: [-1, -1, -1],
    });
  });

  test('refuse what a sparse matrix cannot do', () => {
    expect(() => normalize(sample(), { normType: NORM_MINMAX })).toThrow(/for a SparseMat/);
    expect(() => norm(sample(), { mask: new Mat([3, 4]) })).toThrow(/mask must be absent/);
    expect(() => norm(sample(), sample())).toThrow(/options must be/);
  });
});
