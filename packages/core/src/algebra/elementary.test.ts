import { asView, noise, opencv } from '@cv/testing';
import { expect, test } from 'vitest';
import {
  CV_8U,
  CV_8UC3,
  CV_16SC2,
  CV_32F,
  CV_64F,
  completeSymm,
  GEMM_1_T,
  gemm,
  Mat,
  mulTransposed,
  setIdentity,
  trace,
} from '../index.js';

test.for([CV_8U, CV_32F, CV_64F])('mulTransposed agrees with OpenCV in depth %i', (depth) => {
  const src = noise([6, 4], depth);
  const limit = { relative: depth === CV_64F ? 1e-15 : 1e-6 };
  for (const aTa of [true, false]) {
    expect(mulTransposed(asView(src), aTa)).toMatchMat(
      opencv`cv2.mulTransposed(${src}, ${aTa})`,
      limit,
    );
    for (const shape of [
      [6, 4],
      [1, 4],
      [6, 1],
      [1, 1],
    ]) {
      const delta = noise(shape, CV_64F, { seed: 2 });
      expect(mulTransposed(src, aTa, { delta, scale: 0.5 })).toMatchMat(
        opencv`cv2.mulTransposed(${src}, ${aTa}, delta=${delta}, scale=0.5)`,
        { relative: 1e-15 },
      );
    }
  }
});

test('mulTransposed fills both triangles of a large product', () => {
  const src = noise([31, 211], CV_8U);
  const floats = src.convertTo(CV_64F);
  const dst = asView(noise([211, 211], CV_64F));
  expect(mulTransposed(src, true, { dtype: CV_64F, dst })).toMatchMat(
    gemm(floats, floats, { flags: GEMM_1_T }),
  );
});

test.for([CV_8U, CV_8UC3, CV_16SC2, CV_64F])(
  'completeSymm, setIdentity and trace agree with OpenCV for type %i',
  (type) => {
    const square = noise([19, 19], type);
    for (const lowerToUpper of [false, true]) {
      expect(completeSymm(asView(square), { lowerToUpper })).toMatchMat(
        opencv`cv2.completeSymm(${square}, ${lowerToUpper})`,
      );
    }
    const wide = noise([3, 5], type);
    expect(Mat.from(trace(asView(wide)))).toMatchMat(Mat.from(opencv`cv2.trace(${wide})`), {
      relative: 1e-15,
    });
    expect(setIdentity(asView(wide))).toMatchMat(opencv`cv2.setIdentity(${wide})`);
    expect(setIdentity(asView(wide), { s: [7, 300, 2] })).toMatchMat(
      opencv`cv2.setIdentity(${wide}, (7, 300, 2))`,
    );
  },
);

test('take empty matrices, and name the argument that is wrong', () => {
  expect(trace(setIdentity(completeSymm(new Mat())))).toEqual([0, 0, 0, 0]);
  expect(() => completeSymm(noise([2, 3]))).toThrowCvError(
    'BAD_SIZE',
    'completeSymm: m must be square',
  );
  expect(() => setIdentity([[1]])).toThrowCvError('BAD_ARGUMENT', 'mtx must be a Mat');
  expect(() => mulTransposed(noise([2, 3]), true, { delta: [[1, 2]] })).toThrowCvError(
    'BAD_SIZE',
    'delta must be of a size that tiles',
  );
});
