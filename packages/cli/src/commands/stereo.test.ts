import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CV_8UC3, Mat } from '@cv/core';
import { IMREAD_UNCHANGED, imread, imwrite } from '@cv/imgcodecs';
import { getRotationMatrix2D, warpAffine } from '@cv/imgproc';
import { stringifyStorage } from '@cv/persistence';
import { noise, stereoScene, temporaryFolder, wrongShare } from '@cv/testing';
import { expect, test } from 'vitest';
import { cv } from '../../../../tools/testing/command.js';

const scene = stereoScene([120, 160], { channels: 3, wall: 5, box: 20 });

/** Saves a pair, and gives a function that runs the command on it. */
async function prepare(images = [scene.left, scene.right]) {
  const folder = temporaryFolder();
  const [left, right, out] = ['left.png', 'right.png', 'out'].map((name) => join(folder, name));
  await Promise.all([imwrite(left, images[0]), imwrite(right, images[1])]);
  const save = (name, entries) => {
    writeFileSync(join(folder, name), stringifyStorage(entries));
    return join(folder, name);
  };
  return { out, save, run: (...args) => cv('stereo', left, right, '--out', out, ...args) };
}

const [FOCAL, BASELINE] = [200, 0.1];
const K = Mat.from([
  [FOCAL, 0, 79.5],
  [0, FOCAL, 59.5],
  [0, 0, 1],
]);
const D = Mat.from([[0, 0, 0, 0, 0]]);
const intrinsics = { M1: K, D1: D, M2: K, D2: D };
const turnedBy = (angle, T = [-BASELINE, 0, 0]) => ({ R: Mat.from([0, 0, angle]), T: Mat.from(T) });

test.for(['bm', 'sgbm', 'bp', 'csbp'])(
  '%s finds the range and the disparities, up to the left edge',
  async (method) => {
    const { out, run } = await prepare();
    const result = await run('--method', method, '--json');
    expect(result).toMatchObject({ status: 0, error: '' });
    expect(JSON.parse(result.out)).toEqual({
      method,
      width: 160,
      height: 120,
      disparities: 32,
      matched: expect.any(Number),
    });
    expect(readdirSync(out).sort()).toEqual(['colour.png', 'disparity.png']);
    const disparity = await imread(join(out, 'disparity.png'), { flags: IMREAD_UNCHANGED });
    // Block matching leaves a margin of 5 pixels, which is 13% of so small an image.
    expect(wrongShare(scene, disparity, { unit: 16 })).toBeLessThan(method === 'bm' ? 0.2 : 0.03);
    expect(Math.round(disparity.at(60, 15) / 16)).toBe(5);
    const [blue, green, red] = (await imread(join(out, 'colour.png'))).pixel(60, 105);
    expect([blue, green, red > 100]).toEqual([0, 255, true]);
  },
);

test('rectifies for a rig in two files, and writes its points in space', async () => {
  // The right camera is rolled by 4°, which carries its baseline round too.
  const angle = (4 * Math.PI) / 180;
  const rolled = warpAffine(scene.right, getRotationMatrix2D([79.5, 59.5], -4, 1), [160, 120]);
  const { out, save, run } = await prepare([scene.left, rolled]);
  const pose = turnedBy(angle, [-BASELINE * Math.cos(angle), -BASELINE * Math.sin(angle), 0]);
  const result = await run(
    '--camera',
    save('a.yml', intrinsics),
    '--camera',
    save('b.yml', pose),
    '--json',
  );
  expect(result).toMatchObject({ status: 0, error: '' });
  const { points, Q } = JSON.parse(result.out);
  expect(Q[3][2]).toBeCloseTo(1 / BASELINE);

  const file = readFileSync(join(out, 'cloud.ply'));
  const start = file.indexOf('end_header\n') + 11;
  expect(file.toString('latin1', 0, start)).toBe(
    `ply\nformat binary_little_endian 1.0\nelement vertex ${points}\n` +
      'property float x\nproperty float y\nproperty float z\n' +
      'property uchar red\nproperty uchar green\nproperty uchar blue\nend_header\n',
  );
  expect(file.length).toBe(start + 15 * points);
  const depths = Array.from({ length: points }, (_, i) => file.readFloatLE(start + 15 * i + 8));
  const near = (disparity) =>
    depths.filter((z) => Math.abs(z / ((FOCAL * BASELINE) / disparity) - 1) < 0.1).length;
  expect(near(20) / points).toBeGreaterThan(0.15);
  expect((near(5) + near(20)) / points).toBeGreaterThan(0.95);

  const first = (
    await imread(join(out, 'disparity.png'), { flags: IMREAD_UNCHANGED })
  ).data.findIndex(Boolean);
  const { data } = await imread(join(out, 'rectified-left.png'));
  expect([...file.subarray(start + 12, start + 15)]).toEqual(
    [...data.subarray(3 * first, 3 * first + 3)].reverse(),
  );
});

test('tries a third of the width where a rig sees too little to go by', async () => {
  const { save, run } = await prepare([1, 2].map((seed) => noise([120, 160], CV_8UC3, { seed })));
  const result = await run(
    '--camera',
    save('rig.yml', { ...intrinsics, ...turnedBy(0) }),
    '--json',
  );
  expect(JSON.parse(result.out).disparities).toBe(64);
});

test('prints a summary', async () => {
  const { run } = await prepare();
  expect((await run('--disparities', '24')).out).toMatch(
    /^Matched \d\d\.\d% of .*left\.png by sgbm, over 24 disparities\.\nWrote disparity\.png, colour\.png in /,
  );
});

test.for([
  ['swap them', [scene.right, scene.left], () => []],
  ['not rectified', [1, 2].map((seed) => noise([120, 160], CV_8UC3, { seed })), () => []],
  ['of one size', [scene.left, scene.right.colRange(0, 100)], () => []],
  [
    'raise --max-memory',
    undefined,
    () => ['--method', 'bp', '--disparities', '512', '--max-memory', '1'],
  ],
  [
    'above or below',
    undefined,
    (save) => ['--camera', save('r.yml', { ...intrinsics, ...turnedBy(0, [0, -1, 0]) })],
  ],
  [
    'to the left of',
    undefined,
    (save) => ['--camera', save('r.yml', { ...intrinsics, ...turnedBy(0, [1, 0, 0]) })],
  ],
  [
    'calibrated at 640×480',
    undefined,
    (save) => [
      '--camera',
      save('r.yml', { ...intrinsics, ...turnedBy(0), image_width: 640, image_height: 480 }),
    ],
  ],
])('fails in one line, and writes nothing: %s', async ([text, images, args]) => {
  const { out, save, run } = await prepare(images);
  const result = await run(...args(save));
  expect(result).toMatchObject({
    status: 1,
    out: '',
    error: expect.stringMatching(/^cv: stereo: .*\n$/),
  });
  expect(result.error).toContain(text);
  expect(existsSync(out)).toBe(false);
});

test('refuses wrong arguments', async () => {
  const { run } = await prepare();
  for (const args of [
    ['--method', 'sad'],
    ['--disparities', '0'],
    ['--disparities', '1e2'],
  ]) {
    expect((await run(...args)).status).toBe(2);
  }
});
