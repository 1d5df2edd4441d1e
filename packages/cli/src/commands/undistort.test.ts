import { copyFileSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findChessboardCorners, findHomography } from '@cv/calib3d';
import { CV_16U, countNonZero, perspectiveTransform, toPoints } from '@cv/core';
import { IMREAD_UNCHANGED, imread, imwrite } from '@cv/imgcodecs';
import { asset, temporaryFolder } from '@cv/testing';
import { expect, test } from 'vitest';
import { cv } from '../../../../tools/testing/command.js';

/** As `cv calibrate --right` wrote it, from OpenCV's thirteen sample pairs. */
const rig = fileURLToPath(new URL('../camera/fixtures/camera.yml', import.meta.url));
const [left, right] = [asset('left03.jpg'), asset('right03.jpg')];
const read = (path) => imread(path, { flags: IMREAD_UNCHANGED });

/** How far the worst corner of the board is from where a camera without distortion would see it. */
async function bendIn(path) {
  const seen = toPoints(findChessboardCorners(await imread(path), [9, 6]).corners);
  const board = seen.map((_, i) => ({ x: i % 9, y: Math.floor(i / 9) }));
  const ideal = toPoints(perspectiveTransform(board, findHomography(board, seen).H));
  return Math.max(...ideal.map(({ x, y }, i) => Math.hypot(x - seen[i].x, y - seen[i].y)));
}

test.each([
  ['left', left],
  ['right', right],
])('straightens the board for the %s camera', async (side, photo) => {
  const out = temporaryFolder();
  const { status, out: text } = await cv(
    'undistort',
    photo,
    '--camera',
    rig,
    '--side',
    side,
    '--out',
    out,
  );
  expect(status).toBe(0);
  expect(text).toContain(`the ${side} camera`);
  expect(await bendIn(photo)).toBeGreaterThan(3);
  expect(await bendIn(join(out, `${side}03.png`))).toBeLessThan(0.6);
});

test("takes ROS's camera_info, keeps 16 bits, and zooms out for --alpha 1", async () => {
  const folder = temporaryFolder();
  const [camera, deep, out] = ['ost.yaml', 'deep.png', 'out'].map((name) => join(folder, name));
  writeFileSync(
    camera,
    `image_width: 640
image_height: 480
camera_matrix: {rows: 3, cols: 3, data: [536, 0, 342, 0, 536, 236, 0, 0, 1]}
distortion_model: plumb_bob
distortion_coefficients: {rows: 1, cols: 5, data: [-0.28, 0.08, 0, 0, 0]}
`,
  );
  await imwrite(deep, (await read(left)).convertTo(CV_16U, { alpha: 200, beta: 1000 }));
  const result = await cv(
    'undistort',
    deep,
    left,
    '--camera',
    camera,
    '--alpha',
    '1',
    '--out',
    out,
    '--json',
  );
  const { images } = JSON.parse(result.out);
  expect(images.map(({ output }) => output)).toEqual([
    join(out, 'deep.png'),
    join(out, 'left03.png'),
  ]);
  expect(images[0].camera_matrix[0][0]).toBeLessThan(480);
  const image = await read(images[0].output);
  expect(image.depth).toBe(CV_16U);
  expect(countNonZero(image) / image.total()).toBeLessThan(0.95);
});

test.each([
  [[left, asset('box.png')], 'box.png is 324×223, but the camera was calibrated at 640×480'],
  [[left, 'nowhere.png'], 'nowhere.png'],
  [[left, 'other/LEFT03.jpg'], 'would both become LEFT03.png'],
])('writes nothing if one photograph fails: %#', async (paths, cause) => {
  const out = join(temporaryFolder(), 'new');
  const { status, error } = await cv(
    'undistort',
    ...paths,
    '--camera',
    rig,
    '--out',
    join(out, 'folder'),
  );
  expect([status, existsSync(out)]).toEqual([1, false]);
  expect(error).toContain(cause);
});

test('does not replace its input', async () => {
  const folder = temporaryFolder();
  copyFileSync(left, join(folder, 'a.png'));
  const { error } = await cv('undistort', join(folder, 'a.png'), '--camera', rig, '--out', folder);
  expect(error).toContain('is an input');
  expect(readdirSync(folder)).toEqual(['a.png']);
});
