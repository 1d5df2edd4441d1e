import { noise } from '@cv/testing';
import { expect, onTestFinished, test } from 'vitest';
import { CV_8UC3, CV_16S, CV_32F, Mat, onKernel, Stream } from '../index.js';
import { copyKernel } from '../mat/kernels.js';

const src = noise([200, 300], CV_8UC3);
const chain = (options) => {
  const wide = src.convertTo(CV_32F, { alpha: 3, ...options });
  wide.roi([10, 10, 50, 50]).setTo(7, options);
  return wide.convertTo(-1, { beta: -100, dst: wide, ...options }).convertTo(CV_16S, options);
};

test('runs a chain of operations in order', async () => {
  const stream = new Stream();
  const kernels = [];
  onTestFinished(onKernel(({ kernel }) => kernels.push(kernel)));
  const result = chain({ stream });
  await stream.waitForCompletion();
  expect(stream.queryIfComplete()).toBe(true);
  expect(kernels).toEqual(['convertScaled', 'fill', 'convertScaled', 'convertScaled']);
  expect(result).toMatchMat(chain({}));
});

test('a result that is used early is waited for', () => {
  expect(chain({ stream: new Stream() })).toMatchMat(chain({}));
  expect(chain({ stream: new Stream() }).clone()).toMatchMat(chain({}));
  expect(chain({ stream: new Stream() }).clone({ stream: new Stream() })).toMatchMat(chain({}));
});

test('a callback sees what came before it and nothing that follows', async () => {
  const stream = new Stream();
  const mat = Mat.zeros([20, 20]);
  const seen = [];
  for (const value of [1, 2, 3]) {
    mat.setTo(value, { stream });
    stream.enqueueHostCallback(() => seen.push(mat.at(0, 0)));
  }
  expect(seen).toEqual([]);
  await stream.waitForCompletion();
  expect(seen).toEqual([1, 2, 3]);
});

test('an input may be changed or transferred once it is queued', async () => {
  const stream = new Stream();
  const input = src.clone();
  const result = input.convertTo(CV_32F, { stream });
  input.setTo(0);
  structuredClone(input, { transfer: [input.data.buffer] });
  await stream.waitForCompletion();
  expect(result).toMatchMat(src.convertTo(CV_32F));
});

test('an output that is transferred before its turn rejects', async () => {
  const stream = new Stream();
  const data = new Uint8Array(400);
  stream.enqueueHostCallback(() => structuredClone(data, { transfer: [data.buffer] }));
  Mat.wrap(data, [20, 20]).setTo(1, { stream });
  await expect(stream.waitForCompletion()).rejects.toThrowCvError('BAD_STATE', 'detached');
});

test('an error rejects, skips what follows, and leaves the stream usable', async () => {
  const stream = new Stream();
  const [before, after] = [Mat.zeros([20, 20]), Mat.zeros([20, 20])];
  before.setTo(1, { stream });
  copyKernel.run([src, after], { stream });
  after.setTo(1, { stream });
  await expect(stream.waitForCompletion()).rejects.toThrowCvError(
    'KERNEL_FAILED',
    'copy: src and dst must match',
  );
  expect([before.at(0, 0), after.at(0, 0)]).toEqual([1, 0]);
  after.setTo(2, { stream });
  await stream.waitForCompletion();
  expect(after.at(0, 0)).toBe(2);
});

test('refuses anything else as a stream', () => {
  expect(() => src.clone({ stream: true })).toThrowCvError(
    'BAD_ARGUMENT',
    'stream must be a Stream',
  );
});
