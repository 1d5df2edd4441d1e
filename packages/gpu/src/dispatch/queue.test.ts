import { CV_8UC1, CV_32F, Mat, Stream, sort, UMat } from '@cv/core';
import { GpuMat, HostMem, setDevice } from '@cv/gpu';
import { noise } from '@cv/testing';
import { DEVICE, deviceTest } from '@cv/testing/device';
import { expect, onTestFinished, vi } from 'vitest';
import { driver } from '../device/drivers.js';

const image = noise([300, 500], CV_8UC1);
const plus = (mat, beta, options = {}) => mat.convertTo(CV_32F, { beta, ...options });

deviceTest.for([
  ['ordinary', (type) => Mat.zeros(image.shape, type)],
  ['page-locked', (type) => new HostMem(image.shape, type).createMatHeader()],
])('a stream copies %s memory and computes without waiting', async ([, allocate]) => {
  const [src, dst] = [image.copyTo(allocate(CV_8UC1)), allocate(CV_32F)];
  const stream = new Stream();
  const finish = vi.spyOn(driver(), 'finish');
  onTestFinished(() => finish.mockRestore());
  plus(new GpuMat().upload(src, { stream }), 1, { stream }).download({ dst, stream });
  expect(finish).not.toHaveBeenCalled();
  src.data.fill(0);
  await stream.waitForCompletion();
  expect(stream.queryIfComplete()).toBe(true);
  expect(dst).toMatchMat(plus(image, 1));
});

deviceTest('a result that is used early is waited for', () => {
  expect(plus(new UMat(image), 1, { stream: new Stream() }).getMat()).toMatchMat(plus(image, 1));
});

deviceTest('queues do not overtake each other on a matrix that they share', async () => {
  const streams = [new Stream(), new Stream()];
  const src = new GpuMat(image);
  const results = [];
  for (let i = 0; i < 20; i++) {
    src.setTo(i);
    results.push(plus(src, 1, { stream: streams[i % 2] }));
  }
  src.release();
  new GpuMat(image); // takes the memory that has just been released
  await Promise.all(streams.map((stream) => stream.waitForCompletion()));
  expect(results.map((mat) => [mat.at(0, 0), mat.at(299, 499)])).toEqual(
    results.map((_, i) => [i + 1, i + 1]),
  );
});

deviceTest('host kernels, plain Mats and callbacks take their turn in a stream', async () => {
  const chain = (src, options) => {
    const plain = plus(src, 1, { ...options, dst: new Mat() });
    const back = plus(plain, 2, { ...options, dst: src instanceof UMat ? new UMat() : null });
    return plus(sort(back, 0, options), 3, options);
  };
  const stream = new Stream();
  const result = chain(new UMat(image), { stream });
  const seen = [];
  stream.enqueueHostCallback(() => seen.push(result.getMat().clone()));
  plus(result, 1, { dst: result, stream });
  await stream.waitForCompletion();
  expect(seen).toEqual([chain(image, {})]);
  expect(result.getMat()).toMatchMat(plus(seen[0], 1));
});

deviceTest('a failure rejects, and the stream can be used again', async () => {
  const [stream, src] = [new Stream(), new GpuMat(image)];
  setDevice(DEVICE, { memoryLimit: 4 * image.total() - 1 });
  plus(src, 1, { stream });
  setDevice(DEVICE);
  await expect(stream.waitForCompletion()).rejects.toThrowCvError('OUT_OF_MEMORY');
  const result = plus(src, 1, { stream });
  await stream.waitForCompletion();
  expect(result.download()).toMatchMat(plus(image, 1));
});
