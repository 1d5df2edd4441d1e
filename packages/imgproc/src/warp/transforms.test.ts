import { CV_32F, Mat } from '@cv/core';
import { opencv } from '@cv/testing';
import { expect, test } from 'vitest';
import {
  getAffineTransform,
  getPerspectiveTransform,
  getRotationMatrix2D,
  invertAffineTransform,
} from './index.js';

const points = (...values) => Mat.wrap(Float64Array.from(values), [values.length / 2, 2]);
const QUAD = points(0, 1, 90, 4, 95, 80, 3, 70);
const TARGET = points(5, 5, 70, 0, 99, 99, 0, 60);

function project({ data: m }, mat) {
  const moved = mat.toArray().flatMap(([x, y]) => {
    const w = m[6] * x + m[7] * y + m[8];
    return [(m[0] * x + m[1] * y + m[2]) / w, (m[3] * x + m[4] * y + m[5]) / w];
  });
  return points(...moved);
}

test('agree with OpenCV', () => {
  const close = { tolerance: 1e-9 };
  const rotation = opencv`cv2.getRotationMatrix2D((12.5, 40), 33, 0.8)`;
  expect(getRotationMatrix2D([12.5, 40], 33, 0.8)).toMatchMat(rotation, close);
  expect(invertAffineTransform(rotation)).toMatchMat(
    opencv`cv2.invertAffineTransform(${rotation})`,
    close,
  );
  expect(invertAffineTransform(rotation.convertTo(CV_32F)).depth).toBe(CV_32F);
  expect(getAffineTransform(QUAD.rowRange(0, 3), TARGET.rowRange(0, 3))).toMatchMat(
    opencv`cv2.getAffineTransform(np.float32(${QUAD})[:3], np.float32(${TARGET})[:3])`,
    close,
  );
  expect(getPerspectiveTransform(QUAD, TARGET)).toMatchMat(
    opencv`cv2.getPerspectiveTransform(np.float32(${QUAD}), np.float32(${TARGET}))`,
    close,
  );
});

test('finds a perspective transform whose last entry is 0', () => {
  const from = points(160, 256, 480, 256, 0, 512, 640, 512);
  const to = points(0, 0, 640, 0, 0, 512, 640, 512);
  const matrix = getPerspectiveTransform(from, to);
  expect(matrix.at(2, 2)).toBeCloseTo(0, 12);
  expect(project(matrix, from)).toMatchMat(to, { tolerance: 1e-9 });
});

test('stays precise far from the origin', () => {
  const far = points(...QUAD.data.map((value) => value + 5e6));
  expect(project(getPerspectiveTransform(far, TARGET), far)).toMatchMat(TARGET, {
    tolerance: 1e-7,
  });
});

test('refuse what fixes no transform', () => {
  const flat = points(0, 0, 1, 1, 2, 2, 5, 0);
  const text = 'must be points of which no three lie on a line, got (0, 0), (1, 1), (2, 2)';
  expect(() => getPerspectiveTransform(flat, TARGET)).toThrowCvError('BAD_ARGUMENT', `src ${text}`);
  expect(() => getPerspectiveTransform(QUAD, flat)).toThrowCvError('BAD_ARGUMENT', `dst ${text}`);
  expect(() => getAffineTransform(flat.rowRange(0, 3), QUAD.rowRange(0, 3))).toThrowCvError(
    'BAD_ARGUMENT',
    text,
  );
  expect(() => getAffineTransform(QUAD, TARGET)).toThrowCvError(
    'BAD_SIZE',
    'src must be 3 points, got 4',
  );
  expect(() => invertAffineTransform(Mat.zeros([2, 3]))).toThrowCvError(
    'BAD_ARGUMENT',
    'M must be invertible',
  );
});
