import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { DeviceInfo } from '@cv/gpu';
import { deviceTest } from '@cv/testing/device';
import { expect, test } from 'vitest';

const command = fileURLToPath(new URL('../../../cli/bin/cv.js', import.meta.url));
const info = (env) =>
  execFileSync(process.execPath, [command, 'info'], { env: { ...process.env, ...env } }).toString();

deviceTest('cv info lists the backends and the devices', () => {
  expect(info()).toContain('Backends: native');
  expect(info()).toContain(`\nDevice 0: ${new DeviceInfo(0).name} (`);
});

test('with no driver, it says what to install', () => {
  const output = info({ CV_GPU_DRIVER: 'opencl', CV_OPENCL_LIBRARY: 'absent' });
  expect(output).toMatch(/\nDevices: no device was found \(OpenCL does not load.*Install/);
});
