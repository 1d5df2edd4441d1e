import { forAll, noise } from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  absdiff,
  addWeighted,
  CMP_GT,
  CV_8U,
  CV_8UC3,
  CV_32F,
  CV_32S,
  CV_64F,
  compare,
  DECOMP_SVD,
  divide,
  expr,
  gemm,
  invert,
  Mat,
  max,
  min,
  multiply,
  onKernel,
  Stream,
  saturateCast,
  sum,
  transpose,
} from '../index.js';

function kernelsOf(expression) {
  const names = [];
  const stop = onKernel(({ kernel }) => names.push(kernel));
  try {
    expression.eval();
  } finally {
    stop();
  }
  return names;
}

const row = (values, type = CV_8U) => Mat.from([values], type);
const [a, b, c] = [1, 2, 3].map((seed) => noise([4, 4], CV_64F, { seed, low: -1, high: 1 }));

describe('folding', () => {
  test('a product with scales, transpositions and an addend is one gemm', () => {
    const expression = expr(a).t().scale(2).matmul(expr(b).scale(3)).sub(expr(c).t()).t();
    expect(kernelsOf(expression)).toEqual(['gemm']);
    const expected = transpose(gemm(transpose(a), b, { alpha: 6, src3: transpose(c), beta: -1 }));
    expect(expression.eval()).toMatchMat(expected, { relative: 1e-15 });
  });

  test('a weighted sum, a scaled product and an absolute difference are one kernel each', () => {
    for (const expression of [
      expr(a).scale(2).sub(expr(b).div(4)).add(1),
      expr(a).scale(2).mul(b).scale(3),
      expr(a).sub(b).abs(),
    ]) {
      expect(kernelsOf(expression)).toHaveLength(1);
    }
  });

  test('an inverse times a matrix is a solve', () => {
    const expression = expr(a).inv().matmul(b);
    expect(kernelsOf(expression)).toEqual(['solveByLu']);
    expect(gemm(a, expression.scale(2))).toMatchMat(expr(b).scale(2).eval(), { tolerance: 1e-13 });
    expect(
      expr([[3, 4]])
        .inv({ method: DECOMP_SVD })
        .eval(),
    ).toMatchMat(Mat.from([0.12, 0.16]), { relative: 1e-15 });
  });

  test('a part that is used twice is computed once', () => {
    let power = expr([[1]]);
    for (let i = 0; i < 40; i++)
      power = i % 2 ? power.mul(power) : power.add(power).div(2).matmul(power);
    expect(kernelsOf(power)).toHaveLength(40);
  });
});

describe('saturation', () => {
  test('comes once, at the end of a sum', () => {
    const [x, y] = [row([200, 10]), row([100, 30])];
    expect(expr(x).add(y).div(2).eval()).toEqual(row([150, 20]));
    expect(expr(x).sub(y).add(y).add(x).sub(100).eval()).toEqual(row([255, 0]));
    expect(expr(x).sub(y).scale(2).abs().eval()).toEqual(row([200, 40]));
    expect(expr(x).sub(expr(x).mul(y).div(200)).eval()).toEqual(row([100, 8]));
    expect(expr(x).mul(y).t().div(100).eval()).toEqual(Mat.from([200, 3], CV_8U));
    expect(
      expr(row([2e9], CV_32S))
        .add(row([2e9], CV_32S))
        .eval()
        .at(0, 0),
    ).toBe(2 ** 31 - 1);
  });

  test('follows the exact value of any linear combination', () => {
    const weights = fc.array(fc.constantFrom(-2, -1, -0.5, 0.25, 1, 3), {
      minLength: 1,
      maxLength: 5,
    });
    forAll(
      [
        weights,
        fc.constantFrom(0, 1, 2, 3, 4),
        fc.constantFrom([0, 0, 0], [7.5, 7.5, 7.5], [1, -2.5, 90]),
      ],
      (factors, depth, constant) => {
        const mats = factors.map((_, seed) => noise([3, 7], CV_8UC3 + depth, { seed }));
        const expression = mats
          .map((mat, i) => expr(mat).scale(factors[i]))
          .reduce((x, y) => x.add(y))
          .add(constant);
        const expected = mats[0].data.map((_, i) =>
          saturateCast(
            mats.reduce((total, mat, k) => total + factors[k] * mat.data[i], constant[i % 3]),
            depth,
          ),
        );
        expect(expression.eval()).toMatchMat(Mat.wrap(expected, [3, 7], 3));
      },
      150,
    );
  });
});

test('any formula gives what its operations give one by one', () => {
  const steps = [
    [(x, y) => x.add(y), (x, y) => addWeighted(x, 1, y, 1, 0)],
    [(x, y) => x.sub(y).sub(0.5), (x, y) => addWeighted(x, 1, y, -1, -0.5)],
    [(x) => x.scale(-1.5), (x) => multiply(x, -1.5)],
    [(x, y) => x.mul(y), multiply],
    [
      (x, y) => x.div(y.abs().add(1)),
      (x, y) => divide(x, absdiff(y, 0).convertTo(-1, { beta: 1 })),
    ],
    [(x, y) => x.matmul(y), gemm],
    [(x) => x.t(), (x) => transpose(x)],
    [(x) => x.abs(), (x) => absdiff(x, 0)],
    [(x, y) => x.min(y), min],
    [(x) => x.max(0.1), (x) => max(x, 0.1)],
  ];
  forAll(
    [
      fc.array(fc.tuple(fc.constantFrom(...steps), fc.nat(2), fc.nat(9)), {
        minLength: 1,
        maxLength: 7,
      }),
    ],
    (program) => {
      const values = [
        [expr(c).inv(), invert(c).dst],
        [expr(b), b],
        [expr(a), a],
      ];
      for (const [[lazy, eager], i, j] of program) {
        const [x, y] = [values[i], values[j % values.length]];
        values.unshift([lazy(x[0], y[0]), eager(x[1], y[1])]);
      }
      expect(values[0][0].eval()).toMatchMat(values[0][1], { relative: 1e-11, tolerance: 1e-11 });
    },
    500,
  );
});

test('reads its matrices when it is evaluated, and may write over one', async () => {
  const x = row([1, 2], CV_32F);
  const expression = expr(x).mul(x).add(x).add([1]);
  x.set(0, 0, 3);
  expect(sum(expression)[0]).toBe(20);
  const stream = new Stream();
  expect(expression.eval({ dst: x, stream })).toBe(x);
  await stream.waitForCompletion();
  expect(x.toArray()).toEqual([[13, 7]]);
  expect(expr(x).eval().data).not.toBe(x.data);
});

test('compares, and takes dot and cross products', () => {
  expect(expr(a).compare(b, CMP_GT).div(255).eval()).toEqual(divide(compare(a, b, CMP_GT), 255));
  expect(expr(row([200, 100])).dot(row([200, 3]))).toBe(40300);
  expect(expr([1, 2, 3]).add([0, 0, 1]).cross([4, 5, 6]).toArray().flat()).toEqual([-8, 10, -3]);
});

test('names the operand that is wrong as soon as it is given', () => {
  expect(() => expr(a).add(a.row(0))).toThrowCvError(
    'BAD_SIZE',
    'MatExpr.add: other must be of the shape of MatExpr 4×4',
  );
  expect(() => expr(a).mul(noise([4, 4]))).toThrowCvError('BAD_TYPE', 'got CV_8UC1');
  expect(() => expr(a).matmul([1, 2])).toThrowCvError('BAD_SIZE', 'other must be 4 high');
  expect(() => expr(row([1])).inv()).toThrowCvError('BAD_TYPE', 'CV_32F or CV_64F');
  expect(() => expr(a).cross(a)).toThrowCvError('BAD_SIZE', 'three values');
});
