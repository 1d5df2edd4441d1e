import { noise } from '@cv/testing';
import { coreMat } from '@cv/wasm/core/mat';
import { expect, onTestFinished, test } from 'vitest';
import {
  CV_8U,
  CV_16S,
  CV_32F,
  getBuildInformation,
  getNumThreads,
  KERNEL_INTERFACE,
  Mat,
  onKernel,
  registerBackend,
  setNumThreads,
} from '../index.js';
import { copyKernel } from '../mat/kernels.js';
import { defineKernel } from './kernel.js';
import { withScope } from './scope.js';

const backend = process.env.CV_BACKEND;

function record() {
  const events = [];
  onTestFinished(onKernel((event) => events.push(event)));
  return events;
}

/** A backend that fills with 42 in place of copying, but only wide matrices. */
const answerer = {
  name: 'answerer',
  kernelInterface: KERNEL_INTERFACE,
  bind: ({ name }) =>
    name === 'copy'
      ? { accepts: ([src]) => src.cols > 2, run: ([, dst]) => void dst.data.fill(42) }
      : undefined,
};

test('onKernel reports each call until it is removed', () => {
  const events = [];
  const stop = onKernel((event) => events.push(event));
  noise([2, 2]).convertTo(CV_32F);
  stop();
  noise([2, 2]).clone();
  expect(events).toEqual([{ kernel: 'convertScaled', backend, milliseconds: expect.any(Number) }]);
});

test('a registered backend goes first, may decline, and can be removed', () => {
  const events = record();
  const remove = registerBackend(answerer);
  expect(
    Mat.from([[1, 2, 3]])
      .clone()
      .toArray(),
  ).toEqual([[42, 42, 42]]);
  expect(
    Mat.from([[1, 2]])
      .clone()
      .toArray(),
  ).toEqual([[1, 2]]);
  remove();
  Mat.from([[1, 2, 3]]).clone();
  expect(events.map((event) => event.backend)).toEqual(['answerer', backend, backend]);
});

test('a backend for another kernel interface is refused', () => {
  expect(() => registerBackend({ ...answerer, kernelInterface: 0 })).toThrowCvError(
    'INCOMPATIBLE_BACKEND',
    'built for kernel interface 0',
  );
});

test('a declaration must agree with the compiled signature', () => {
  const wrong = defineKernel(coreMat, 'copy', ['in src', 'inout dst']);
  expect(() => wrong.run([new Mat(), new Mat()])).toThrowCvError(
    'INCOMPATIBLE_BACKEND',
    '"copy void in out"',
  );
  expect(() => defineKernel(coreMat, 'absent', []).run([])).toThrowCvError('NO_BACKEND', 'absent');
});

test('a kernel that refuses its arguments leaves the backend working', () => {
  const src = noise([20, 20]);
  for (let i = 0; i < 3; i++) {
    expect(() => copyKernel.run([src, Mat.zeros([10, 10])])).toThrowCvError(
      'KERNEL_FAILED',
      'copy: src and dst must match',
    );
    expect(src.clone()).toMatchMat(src);
  }
});

test.runIf(backend === 'native')(
  'the binding refuses a matrix that lies outside its buffer',
  () => {
    for (const lie of [
      { offset: 1 },
      { offset: -1 },
      { offset: Number.NaN },
      { steps: [21, 1] },
      { steps: [1, 1] },
      { type: CV_32F },
    ]) {
      const [src, dst] = [Object.assign(noise([20, 20]), lie), Object.assign(noise([20, 20]), lie)];
      expect(() => copyKernel.run([src, dst])).toThrowCvError(
        'KERNEL_FAILED',
        /outside its buffer|out of range/,
      );
    }
  },
);

test('a scope keeps matrices consistent between kernels and JavaScript', () => {
  const src = noise([30, 30], CV_8U);
  const kept = Mat.zeros([30, 30], CV_16S);
  for (let round = 0; round < 2; round++) {
    withScope('test', (scope) => {
      const doubled = scope
        .keep(src)
        .convertTo(CV_16S, { alpha: 2, dst: scope.temporary([30, 30], CV_16S) });
      expect(doubled.at(3, 4)).toBe(2 * src.at(3, 4));
      doubled.set(0, 0, -1);
      withScope('test', (inner) =>
        doubled
          .copyTo(inner.temporary([30, 30], CV_16S))
          .row(0)
          .copyTo(doubled.row(1)),
      );
      doubled.convertTo(-1, { beta: 1, dst: scope.keep(kept) });
    });
    expect([kept.at(0, 0), kept.at(1, 0), kept.at(5, 6)]).toEqual([0, 0, 2 * src.at(5, 6) + 1]);
  }
});

test('setNumThreads and getBuildInformation', () => {
  onTestFinished(() => setNumThreads(-1));
  setNumThreads(3);
  expect(getNumThreads()).toBe(backend === 'native' ? 3 : 1);
  expect(getBuildInformation()).toContain(`Backends: ${backend}\n`);
  expect(() => setNumThreads(1.5)).toThrowCvError('BAD_ARGUMENT', 'count');
});
