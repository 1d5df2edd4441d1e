import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DeviceInfo } from '@cv/gpu';
import { stereoScene, temporaryFolder } from '@cv/testing';
import { DEVICE, deviceTest } from '@cv/testing/device';
import { expect, test } from 'vitest';
import { cv } from '../../../../tools/testing/command.js';
import { imwrite } from '../../../imgcodecs/src/index.js';

/** Saves a pair, and gives the arguments that match it, and the folder of the results. */
async function prepare() {
  const scene = stereoScene([60, 90], { channels: 3 });
  const folder = temporaryFolder();
  const [left, right, out] = ['left.png', 'right.png', 'out'].map((name) => join(folder, name));
  await Promise.all([imwrite(left, scene.left), imwrite(right, scene.right)]);
  return { out, args: ['stereo', left, right, '--out', out] };
}

deviceTest.for(['bm', 'bp', 'csbp'])('%s gives the same map on a device', async (method) => {
  const { out, args } = await prepare();
  const run = async (...flags) => {
    const result = await cv(...args, '--method', method, '--json', ...flags);
    return { summary: JSON.parse(result.out), map: readFileSync(join(out, 'disparity.png')) };
  };
  const { summary, map } = await run();
  const { name: device, driver: backend } = new DeviceInfo(DEVICE);
  expect(await run('--device', `${DEVICE}`)).toEqual({
    summary: { ...summary, device, backend },
    map,
  });
});

deviceTest('the summary says where the search ran', async () => {
  const { args } = await prepare();
  const { name, driver } = new DeviceInfo(DEVICE);
  const summaryOf = async (method) =>
    (await cv(...args, '--method', method, `--device=${DEVICE}`)).out;
  expect(await summaryOf('bm')).toContain(`\nIt ran on ${name} (${driver}).\n`);
  expect(await summaryOf('sgbm')).toMatch(
    /\nIt ran on the host \(\w+\): sgbm has no device kernel/,
  );
});

deviceTest('a device that is not there is refused', async () => {
  const { args } = await prepare();
  expect(await cv(...args, '--device', '999')).toMatchObject({
    status: 1,
    error: expect.stringMatching(/^cv: setDevice: device must be .*999\n$/),
  });
  expect(await cv(...args, '--device', 'best')).toMatchObject({ status: 2, out: '' });
});

test('with no driver, it says what to install, and writes nothing', async () => {
  const { out, args } = await prepare();
  const command = fileURLToPath(new URL('../../../cli/bin/cv.js', import.meta.url));
  const env = { ...process.env, CV_GPU_DRIVER: 'opencl', CV_OPENCL_LIBRARY: 'absent' };
  const result = spawnSync(process.execPath, [command, ...args, '--device'], {
    env,
    encoding: 'utf8',
  });
  expect(result).toMatchObject({ status: 1, stdout: '' });
  expect(result.stderr).toMatch(/^cv: setDevice: no device was found .*Install.*\n$/);
  expect(existsSync(out)).toBe(false);
});
