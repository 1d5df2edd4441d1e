import { asView, DEPTHS, expectThreadsAgree, noise, opencv } from '@cv/testing';
import { describe, expect, test } from 'vitest';
import {
  CV_8U,
  CV_8UC3,
  CV_16SC1,
  CV_32F,
  CV_32FC2,
  CV_32S,
  CV_64F,
  CV_MAKETYPE,
  Mat,
  RNG,
  RNG_MT19937,
  RNG_NORMAL,
  RNG_UNIFORM,
  randn,
  randShuffle,
  randu,
  Stream,
  setRNGSeed,
  theRNG,
} from '../index.js';

const draws = (count, draw) => Array.from({ length: count }, draw);

describe('RNG', () => {
  test.for([1n, 0xffffffffn, 2n ** 64n - 1n, 0x123456789abcdefn])(
    'multiplies with carry from %s',
    (seed) => {
      const rng = new RNG(seed);
      let state = seed;
      for (let i = 0; i < 2000; i++) {
        state = (state & 0xffffffffn) * 4164903690n + (state >> 32n);
        expect(rng.next()).toBe(Number(state & 0xffffffffn));
      }
      expect(rng.state).toBe(state);
    },
  );

  test('draws integers and normal values as OpenCV does', () => {
    const integers = opencv`cv2.setRNGSeed(-7); cv2.randu(np.zeros((1, 20), 'int32'), -5, 1000)`;
    const rng = new RNG(-7);
    expect(draws(20, () => rng.uniformInt(-5, 1000))).toEqual([...integers.data]);
    const normal = opencv`cv2.setRNGSeed(3); cv2.randn(np.zeros((1, 20)), 0, 2)`;
    rng.state = 3;
    expect(draws(20, () => rng.gaussian(2))).toEqual([...normal.data]);
  });

  test('makes a double of two steps and a float of one', () => {
    const [rng, bits] = [new RNG(5), new RNG(5)];
    expect(rng.uniform(2, 6)).toBeCloseTo(
      2 + 4 * (bits.next() / 2 ** 32 + bits.next() / 2 ** 64),
      14,
    );
    expect(rng.uniformFloat(2, 6)).toBeCloseTo(2 + (4 * bits.next()) / 2 ** 32, 5);
    expect(rng.uniformInt(3, 3)).toBe(3);
    expect(rng.state).toBe(bits.state);
  });

  test('never starts in a state that it cannot leave', () => {
    for (const seed of [0, (4164903690n << 32n) - 1n])
      expect(new RNG(seed).state).toBe(0xffffffffn);
  });

  test('narrows the range to the depth on request', () => {
    const fill = (low, high, options) =>
      new RNG(1).fill(new Mat([9, 9]), RNG_UNIFORM, low, high, options);
    expect(fill(-1e4, 1e4, { saturateRange: true })).toMatchMat(fill(0, 256, {}));
  });
});

test('RNG_MT19937 gives the sequences of the C++ standard and of NumPy', () => {
  const twister = new RNG_MT19937();
  expect(draws(10000, () => twister.next()).at(-1)).toBe(4123659995);
  twister.seed(42);
  expect(draws(5, () => twister.uniform())).toEqual(
    opencv`np.random.RandomState(42).random_sample(5).tolist()`,
  );
});

describe('randu', () => {
  test.for(DEPTHS)('gives OpenCV’s values in depth %i', (depth) => {
    // Bytes, a power of two, any other range, and one for each channel; two blocks, with a tail.
    const ranges = [
      [
        [0, 0, 8],
        [16, 4, 136],
      ],
      [
        [-512, 0, 0],
        [512, 2, 2],
      ],
      [
        [-3.5, 10, 7],
        [300, 20, 7],
      ],
    ];
    for (const [low, high] of ranges) {
      const blank = new Mat([5, depth < CV_32F ? 71 : 7], CV_MAKETYPE(depth, 3));
      const expected = opencv`cv2.setRNGSeed(11); cv2.randu(${blank}, ${low}, ${high})`;
      for (const dst of [blank.clone(), asView(blank)]) {
        setRNGSeed(11);
        expect(randu(dst, low, high)).toMatchMat(expected, {
          relative: depth < CV_32F ? 0 : depth === CV_32F ? 2e-7 : 1e-15,
        });
      }
    }
  });

  test('covers all 32 bits', () => {
    const rng = new RNG(2);
    setRNGSeed(2);
    expect([...randu(new Mat([1, 9], CV_32S), -(2 ** 31), 2 ** 31).data]).toEqual(
      draws(9, () => rng.next() - 2 ** 31),
    );
  });

  test.for([CV_8UC3, CV_16SC1, CV_64F])(
    'gives the same values and state on any threads, for type %i',
    (type) => {
      expectThreadsAgree(() => {
        setRNGSeed(4);
        return [randu(new Mat([301, 333], type), 0, type === CV_8UC3 ? 256 : 1000), theRNG().state];
      });
    },
  );

  test('keeps its order in a stream', async () => {
    const fillTwo = (options) => {
      setRNGSeed(9);
      return [0, 1].map(() => randu(new Mat([3, 5], CV_32F), 0, 1, options));
    };
    const expected = fillTwo({});
    const stream = new Stream();
    const queued = fillTwo({ stream });
    await stream.waitForCompletion();
    expect(queued).toEqual(expected);
  });
});

describe('randn', () => {
  test('gives OpenCV’s values, through the wedges and the tail', () => {
    setRNGSeed(1);
    const values = randn(new Mat([300, 300], CV_32F), 0, 1);
    const [last, outer] = opencv`
      cv2.setRNGSeed(1)
      values = cv2.randn(np.zeros((300, 300), 'float32'), 0, 1)
      values[-1:], values[abs(values) > 3.5].tolist()`;
    expect(values.row(299)).toMatchMat(last);
    expect(Mat.from([...values.data.filter((x) => Math.abs(x) > 3.5)])).toMatchMat(
      Mat.from(outer),
      { tolerance: 1e-6 },
    );
  });

  test('saturates, and mixes channels by a matrix', () => {
    const [bytes, pairs] = [new Mat([4, 9], CV_8UC3), new Mat([4, 9], CV_32FC2)];
    const mixing = Mat.from([
      [2, 0],
      [1, 3],
    ]);
    const expected = opencv`
      cv2.setRNGSeed(6)
      cv2.randn(${bytes}, (0, 128, 250), (9, 90, 20)), cv2.randn(${pairs}, (1, -1), ${mixing})`;
    const rng = new RNG(6);
    expect(rng.fill(asView(bytes), RNG_NORMAL, [0, 128, 250], [9, 90, 20])).toMatchMat(expected[0]);
    expect(rng.fill(pairs, RNG_NORMAL, [1, -1], mixing)).toMatchMat(expected[1], {
      relative: 1e-6,
    });
  });
});

test.for([CV_8U, CV_8UC3, CV_32FC2, CV_MAKETYPE(CV_64F, 3)])(
  'randShuffle gives OpenCV’s order for type %i',
  (type) => {
    const src = noise([5, 7], type);
    const expected = opencv`cv2.setRNGSeed(8); cv2.randShuffle(${src})`;
    expect(randShuffle(asView(src), { rng: new RNG(8) })).toMatchMat(expected);
    expect(randShuffle(src.clone(), { iterFactor: 0 })).toMatchMat(src);
    setRNGSeed(8);
    expect(randShuffle(src)).toMatchMat(expected);
  },
);

test('names the argument that is wrong', () => {
  expect(() => randu([1, 2], 0, 1)).toThrowCvError('BAD_ARGUMENT', 'randu: dst must be a Mat');
  expect(() => randn(new Mat([2, 2]), 0, Number.NaN)).toThrowCvError(
    'BAD_ARGUMENT',
    'randn: stddev must be a finite',
  );
  expect(() => randu(new Mat([2, 2]), noise([3, 3]), 1)).toThrowCvError(
    'BAD_SIZE',
    'randu: low must be',
  );
  expect(() => new RNG(0.5)).toThrowCvError('BAD_ARGUMENT', 'RNG: seed must be an integer');
  expect(() => new RNG().uniformInt(2, 1)).toThrowCvError('BAD_ARGUMENT', 'b must be at least a');
});
