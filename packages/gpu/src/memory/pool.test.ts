import { CV_8UC1, CV_32F, Mat } from '@cv/core';
import { DeviceInfo, GpuMat, setDevice } from '@cv/gpu';
import { noise } from '@cv/testing';
import { DEVICE, deviceTest } from '@cv/testing/device';
import { expect, onTestFinished, vi } from 'vitest';
import { driver } from '../device/drivers.js';

const MEGABYTE = 2 ** 20;

function limitTo(memoryLimit) {
  setDevice(DEVICE, { memoryLimit });
  onTestFinished(() => setDevice(DEVICE));
}

function watch(name) {
  const spy = vi.spyOn(driver(), name);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

deviceTest('ten thousand operations whose results are released take no new memory', () => {
  const src = new GpuMat(noise([16, 200], CV_8UC1));
  src.clone().release();
  const allocate = watch('allocate');
  for (let i = 0; i < 10_000; i++) src.clone().release();
  expect(allocate).not.toHaveBeenCalled();
});

deviceTest('ten thousand that free nothing stay within a limit of a quarter of their sum', () => {
  limitTo(8 * MEGABYTE);
  let mat = new GpuMat(Mat.zeros([16, 200], CV_8UC1));
  for (let i = 0; i < 10_000; i++) mat = mat.convertTo(-1, { beta: i % 100 === 0 ? 1 : 0 });
  expect(mat.at(15, 199)).toBe(100);
});

deviceTest('running out of memory is an error that leaves every matrix whole', () => {
  limitTo(8 * MEGABYTE);
  const src = noise([1024, 1024], CV_8UC1);
  const held = [];
  const fill = () => {
    while (held.length < 9) held.push(new GpuMat(src));
  };
  expect(fill).toThrowCvError('OUT_OF_MEMORY', 'the device is out of memory');
  expect(() => held[0].convertTo(CV_32F)).toThrowCvError('OUT_OF_MEMORY', 'convertScaled');
  expect(new DeviceInfo().freeMemory()).toBeLessThan(2 * MEGABYTE);
  for (const mat of held.splice(1)) mat.release();
  expect(new DeviceInfo().freeMemory()).toBeGreaterThan(5 * MEGABYTE);
  expect(held[0].convertTo(CV_32F).getMat()).toMatchMat(src.convertTo(CV_32F));
});
