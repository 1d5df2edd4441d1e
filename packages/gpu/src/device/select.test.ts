import {
  ATOMICS,
  COMPUTE_20,
  checkIfGpuCallReasonable,
  DeviceInfo,
  getDevice,
  getDeviceCount,
  NATIVE_DOUBLE,
  setDevice,
} from '@cv/gpu';
import { DEVICE, deviceTest, hasDevice, inProcess } from '@cv/testing/device';
import { expect, test } from 'vitest';

const START = `
  import * as core from '@cv/core';
  import * as gpu from '@cv/gpu';
  const failureOf = (work) => { try { work(); } catch ({ code, message }) { return code + ' ' + message; } };
  const print = (value) => console.log(JSON.stringify(value));`;

test('with no driver there are no devices, a UMat works, and setDevice says what to install', () => {
  const missing = {
    CV_CUDA_LIBRARY: 'absent',
    CV_OPENCL_LIBRARY: 'absent',
    CV_NVRTC_LIBRARY: 'absent',
  };
  const seen = inProcess(
    `${START} print({
      counts: [gpu.getDeviceCount(), gpu.getCudaEnabledDeviceCount()],
      answers: [gpu.checkIfGpuCallReasonable(), gpu.TargetArchs.hasEqualOrGreater(1, 0)],
      value: core.UMat.ones([1, 1]).at(0, 0),
      failures: [() => gpu.setDevice(0), () => new gpu.GpuMat(), () => new gpu.DeviceInfo()].map(failureOf),
    })`,
    missing,
  );
  const advice = expect.stringMatching(/^NO_BACKEND .*OpenCL does not load.*Install the driver/);
  expect(seen).toEqual({
    counts: [0, 0],
    answers: [false, false],
    value: 1,
    failures: [advice, advice, advice],
  });
});

deviceTest('a device describes itself', () => {
  const info = new DeviceInfo();
  expect([getDevice(), info.deviceID]).toEqual([DEVICE, DEVICE]);
  expect(info.name).toMatch(/^[ -~]+$/);
  expect(info.majorVersion * info.multiProcessorCount).toBeGreaterThan(0);
  expect(info.freeMemory()).toBeGreaterThan(0);
  expect(info.freeMemory()).toBeLessThanOrEqual(info.totalMemory());
  expect([info.isCompatible(), info.supports(ATOMICS), info.supports(NATIVE_DOUBLE)]).toEqual([
    true,
    true,
    true,
  ]);
  expect(info.supports(COMPUTE_20)).toBe(info.driver === 'cuda');
  expect(checkIfGpuCallReasonable()).toBe(info.kind === 'gpu');
});

deviceTest('wrong arguments are refused, and leave the device as it was', () => {
  expect(() => setDevice(getDeviceCount())).toThrowCvError('BAD_ARGUMENT', 'setDevice: device');
  expect(() => setDevice(0, { memoryLimit: -1 })).toThrowCvError('BAD_ARGUMENT', 'memoryLimit');
  expect(() => new DeviceInfo().supports(99)).toThrowCvError('BAD_ARGUMENT', 'NATIVE_DOUBLE');
  expect(getDevice()).toBe(DEVICE);
});

// PoCL can offer the processor twice.
const hasTwo =
  getDeviceCount() > 1 || (hasDevice && new DeviceInfo().name.match(/^(pthread|cpu)-/));

test.runIf(hasTwo)('a matrix stays on its device, and two devices do not mix', () => {
  const seen = inProcess(
    `${START}
    const [a, b] = [0, 1].map((device) => (gpu.setDevice(device), new gpu.GpuMat([2, 2]).setTo(device + 5)));
    print([failureOf(() => a.copyTo(b)), a.clone().at(0, 0), b.upload(a.download()).at(0, 0)])`,
    { POCL_DEVICES: 'pthread pthread' },
  );
  expect(seen).toEqual([expect.stringMatching(/^BAD_ARGUMENT copy: .* devices 0 and 1/), 5, 5]);
});

deviceTest('workers use the device too, and a process may end with work queued', () => {
  const work = `import('@cv/gpu').then(({ GpuMat }) => {
    const { parentPort } = process.getBuiltinModule('node:worker_threads');
    parentPort.postMessage(new GpuMat([9, 200]).setTo(7).at(8, 199));
    new GpuMat([999, 999]).clone();
  })`;
  const seen = inProcess(`${START}
    import { once } from 'node:events';
    import { Worker } from 'node:worker_threads';
    const workers = [1, 2].map(() => new Worker(${JSON.stringify(work)}, { eval: true }));
    print((await Promise.all(workers.map((worker) => once(worker, 'message')))).flat());
    await workers[0].terminate();
    new gpu.GpuMat([999, 999]).clone({ stream: new core.Stream() });
    process.exit(0);`);
  expect(seen).toEqual([7, 7]);
});
