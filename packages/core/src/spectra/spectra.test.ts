import {
  asView,
  expectThreadsAgree,
  expectViewsAgree,
  forAll,
  noise,
  oddShapes,
  opencv,
} from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  CV_32F,
  CV_32FC2,
  CV_64F,
  CV_64FC2,
  CV_MAKETYPE,
  DCT_ROWS,
  DFT_COMPLEX_INPUT,
  DFT_COMPLEX_OUTPUT,
  DFT_INVERSE,
  DFT_REAL_OUTPUT,
  DFT_ROWS,
  DFT_SCALE,
  dct,
  dft,
  getOptimalDFTSize,
  idct,
  idft,
  Mat,
  mulAndScaleSpectrums,
  mulSpectrums,
} from '../index.js';

const limit = ({ depth }) => ({ relative: depth === CV_32F ? 3e-6 : 1e-14 });
const depths = fc.constantFrom(CV_32F, CV_64F);
const expectClose = (actual, expected) => expect(actual).toMatchMat(expected, limit(expected));

describe.for([
  [1, 1],
  [1, 8],
  [1, 7],
  [6, 1],
  [5, 1],
  [2, 2],
  [4, 6],
  [5, 6],
  [4, 5],
  [3, 5],
])('at %i×%i', (shape) => {
  const [real, complex] = [noise(shape, CV_64F), noise(shape, CV_64FC2)];

  test('dft agrees with OpenCV under every flag', () => {
    for (const more of [0, DFT_ROWS | DFT_SCALE]) {
      for (const flags of [0, DFT_INVERSE, DFT_COMPLEX_OUTPUT, DFT_INVERSE | DFT_SCALE].map(
        (flag) => flag | more,
      )) {
        for (const src of [real, complex])
          expectClose(dft(src, { flags }), opencv`cv2.dft(${src}, flags=${flags})`);
      }
      const flags = DFT_REAL_OUTPUT | more;
      const axes = more ? [1] : [0, 1];
      const spectrum = opencv`np.fft.fftn(${real}, axes=${axes}).copy().view(float).reshape(*${shape}, 2)`;
      expectClose(idft(spectrum, { flags }), opencv`cv2.idft(${spectrum}, flags=${flags})`);
    }
  });

  test('mulSpectrums agrees with OpenCV', () => {
    for (const a of [real, complex]) {
      const b = noise(shape, a.type, { seed: 2 });
      for (const [flags, conjB] of [
        [0, false],
        [0, true],
        [DFT_ROWS, true],
      ]) {
        const expected = opencv`cv2.mulSpectrums(${a}, ${b}, ${flags}, conjB=${conjB})`;
        expectClose(mulSpectrums(a, b, flags, { conjB }), expected);
        const dst = asView(a);
        mulAndScaleSpectrums(dst, b, flags, 0.25, { conjB, dst });
        expectClose(dst, expected.convertTo(-1, { alpha: 0.25 }));
      }
    }
  });
});

test('a real output takes the left half of a spectrum that is not symmetric, as in OpenCV', () => {
  const spectrum = noise([5, 6], CV_64FC2);
  expectClose(
    idft(spectrum, { flags: DFT_REAL_OUTPUT }),
    opencv`cv2.idft(${spectrum}, flags=${DFT_REAL_OUTPUT})`,
  );
});

/** Value (u, v) of the spectrum, from its definition. */
function coefficient({ data, rows, cols, channels }, u, v) {
  let [re, im] = [0, 0];
  for (let i = 0; i < rows * cols; i++) {
    const turns = ((Math.floor(i / cols) * u) % rows) / rows + (((i % cols) * v) % cols) / cols;
    const [cos, sin] = [Math.cos(2 * Math.PI * turns), -Math.sin(2 * Math.PI * turns)];
    const [a, b] = [data[i * channels], channels === 2 ? data[2 * i + 1] : 0];
    re += a * cos - b * sin;
    im += a * sin + b * cos;
  }
  return [re, im];
}

function expectFourier(shape, depth, channels) {
  const src = noise(shape, CV_MAKETYPE(depth, channels));
  const spectrum = dft(src, { flags: DFT_COMPLEX_OUTPUT });
  const tolerance = (depth === CV_32F ? 2e-4 : 1e-11) * Math.sqrt(src.total());
  for (const share of [0, 0.13, 0.5, 0.77]) {
    const [u, v] = shape.map((length) => Math.floor(share * length));
    expect(Mat.from(spectrum.pixel(u, v))).toMatchMat(Mat.from(coefficient(src, u, v)), {
      tolerance,
    });
  }
  expectClose(idft(spectrum, { flags: DFT_SCALE | (channels === 1 ? DFT_REAL_OUTPUT : 0) }), src);
  const inPlace = asView(src);
  expectClose(idft(dft(inPlace, { dst: inPlace }), { dst: inPlace, flags: DFT_SCALE }), src);
}

describe('dft', () => {
  test('follows its definition at any size', () => {
    forAll(
      [oddShapes, fc.boolean(), depths, fc.constantFrom(1, 2)],
      (shape, tall, depth, channels) => {
        expectFourier(tall ? shape.toReversed() : shape, depth, channels);
        const src = noise(shape, CV_MAKETYPE(depth, channels));
        expectViewsAgree(src, (signal, options) =>
          dft(signal, { ...options, flags: DFT_COMPLEX_OUTPUT }),
        );
      },
      60,
    );
  });

  // Powers of two, every small radix, the largest one, primes and their doubles.
  test.for([512, 1024, 2310, 61 * 61, 521, 2 * 1009, 10007])('takes lines of %i', (length) => {
    expectFourier([1, length], CV_32F, 1);
    expectFourier([length, 1], CV_64F, 2);
    if (length > 2500) return;
    expectFourier([5, length], CV_32F, 2);
    expectFourier([length, 6], CV_64F, 1);
  });

  test.for([
    [70, 45],
    [67, 71],
    [35, 3],
  ])('takes many rows of odd length, at %i×%i', (shape) => {
    for (const depth of [CV_32F, CV_64F]) expectFourier(shape, depth, 1);
  });

  test('keeps rows apart', () => {
    const src = noise([40, 15], CV_32F);
    const expected = dft(src, { flags: DFT_ROWS });
    expect(dft(src.set(0, 3, Number.NaN), { flags: DFT_ROWS }).rowRange(1, 40)).toMatchMat(
      expected.rowRange(1, 40),
    );
  });

  test.for([CV_32F, CV_32FC2])('skips the rows past nonzeroRows for type %i', (type) => {
    for (const shape of [
      [21, 10],
      [8, 1],
    ]) {
      const [src, padded] = [noise(shape, type), noise(shape, type)];
      padded.rowRange(5, shape[0]).setTo(0);
      expectClose(dft(src, { nonzeroRows: 5 }), dft(padded));
      expectClose(idft(dft(src), { nonzeroRows: 5, flags: DFT_SCALE }), padded);
    }
  });

  test('gives the same bytes on any number of threads', () => {
    for (const src of [noise([211, 300], CV_32F), noise([1, 100003], CV_32FC2)]) {
      expectThreadsAgree(() => dft(src, { flags: DFT_COMPLEX_OUTPUT }));
    }
  });
});

describe('dct', () => {
  test.for([CV_32F, CV_64F])('agrees with OpenCV in depth %i', (depth) => {
    const src = noise([6, 8], depth);
    for (const flags of [0, DCT_ROWS]) {
      expectClose(dct(src, { flags }), opencv`cv2.dct(${src}, flags=${flags})`);
      expectClose(idct(src, { flags }), opencv`cv2.idct(${src}, flags=${flags})`);
    }
  });

  test('maps each cosine to its own coefficient and back, at any size', () => {
    const basis = (k, n, i) =>
      Math.sqrt((k ? 2 : 1) / n) * Math.cos((Math.PI * ((k * (2 * i + 1)) % (4 * n))) / (2 * n));
    const shapes = fc.oneof(oddShapes, fc.constantFrom([1, 1], [1, 1000], [521, 1], [67, 20]));
    forAll([shapes, fc.nat(), depths], ([rows, cols], pick, depth) => {
      const [u, v] = [pick % rows, pick % cols];
      const cosine = new Mat([rows, cols], depth);
      cosine.data.set(
        cosine.data.map((_, i) => basis(u, rows, Math.floor(i / cols)) * basis(v, cols, i % cols)),
      );
      const impulse = new Mat([rows, cols], depth).set(u, v, 1);
      expectClose(dct(cosine), impulse);
      expectClose(idct(impulse), cosine);
      const src = noise([rows, cols], depth);
      expectClose(idct(dct(src)), src);
      expectViewsAgree(src, dct);
    });
  });
});

test('getOptimalDFTSize agrees with OpenCV', () => {
  const sizes = [0, 1, 7, 97, 1025, 100001, 2125763999, 2 ** 31 - 1];
  expect(sizes.map((size) => getOptimalDFTSize(size))).toEqual(
    opencv`[cv2.getOptimalDFTSize(size) for size in ${sizes}]`,
  );
});

test('name the argument that is wrong', () => {
  const real = noise([4, 4], CV_32F);
  expect(() => dft(noise([4, 4]))).toThrowCvError(
    'BAD_TYPE',
    'dft: src must be of depth CV_32F or CV_64F',
  );
  expect(() => dft(real, { flags: DFT_COMPLEX_INPUT })).toThrowCvError(
    'BAD_TYPE',
    'src must be of 2 channels',
  );
  expect(() => idct(real, { flags: DFT_SCALE })).toThrowCvError(
    'BAD_ARGUMENT',
    'idct: flags must be',
  );
  expect(() => mulSpectrums(real, real.row(0), 0)).toThrowCvError(
    'BAD_SIZE',
    'b must be 4×4, like a',
  );
});
