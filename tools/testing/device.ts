// Holding a device's results against the host's.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { Mat, onKernel } from '../../packages/core/src/index.js';
import { GpuMat, getDeviceCount, setDevice } from '../../packages/gpu/src/index.js';
import { asView } from './inputs.js';

/** Whether the device tests can run here. CV_TEST_DEVICE names the device; by default, the best. */
export const hasDevice = getDeviceCount() > 0;
export const DEVICE = Number(process.env.CV_TEST_DEVICE ?? 0);
if (hasDevice) setDevice(DEVICE);
else if (process.env.CV_REQUIRE_DEVICE) throw new Error('the device tests need OpenCL or CUDA');
else console.warn('Skipping: the device tests need OpenCL or CUDA (apt install pocl-opencl-icd)');

/** `test`, where there is a device. */
export const deviceTest = test.skipIf(!hasDevice);

/** What `work` runs and copies, as `backend:kernel`, with `device` for either driver. No tables. */
export function eventsOf(work) {
  const events = [];
  const stop = onKernel(({ kernel, backend }) => {
    const place = ['cuda', 'opencl'].includes(backend) ? 'device' : 'host';
    if (kernel !== 'uploadTable') events.push(`${place}:${kernel}`);
  });
  try {
    work();
  } finally {
    stop();
  }
  return events;
}

/** `mat` on the device, as a view into the middle of a larger matrix. */
export function deviceView(mat) {
  if (mat.dims !== 2 || mat.empty()) return new GpuMat(mat);
  const whole = new GpuMat(asView(mat).adjustROI(9, 9, 9, 9));
  return whole.roi({ ...asView(mat).locateROI().offset, ...mat.size });
}

function expectAlike(actual, expected, options) {
  if (expected instanceof Mat) {
    expect(actual.getMat()).toMatchMat(expected, options);
  } else if (typeof expected === 'number') {
    expect(Mat.from([actual])).toMatchMat(Mat.from([expected]), options);
  } else if (typeof expected === 'object' && expected !== null) {
    expect(Object.keys(actual)).toEqual(Object.keys(expected));
    for (const key of Object.keys(expected)) expectAlike(actual[key], expected[key], options);
  } else {
    expect(actual).toBe(expected);
  }
}

/**
 * `operation(...inputs)` gives the same for GpuMats, packed and as views, as for Mats, and does run
 * on the device. Its result may be a Mat, a number, or a list or object of those. Each run gets its
 * own copies, so it may work in place. `options` are those of `toMatchMat`; by default, it is exact.
 */
export function expectDeviceAgrees(inputs, operation, options = {}) {
  const placed = (place) => inputs.map((it) => (it instanceof Mat ? place(it) : it));
  const expected = operation(...placed((mat) => mat.clone()));
  for (const place of [(mat) => new GpuMat(mat), deviceView]) {
    const args = placed(place);
    let actual;
    const events = eventsOf(() => {
      actual = operation(...args);
    });
    expect(events.filter((event) => /^device:(?!upload$|download$)/.test(event))).not.toEqual([]);
    expectAlike(actual, expected, options);
  }
}

/** Runs a module in a new process, with the built packages, and gives what it prints as JSON. */
export function inProcess(code, env = {}) {
  const cwd = fileURLToPath(new URL('../../packages/gpu', import.meta.url));
  const args = ['--input-type=module', '--eval', code];
  const options = { cwd, env: { ...process.env, ...env }, encoding: 'utf8' };
  return JSON.parse(execFileSync(process.execPath, args, options));
}
