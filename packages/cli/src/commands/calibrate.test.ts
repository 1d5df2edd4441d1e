import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectPoints } from '@cv/calib3d';
import { CV_8UC1, Mat, toPoints } from '@cv/core';
import { imread, imwrite } from '@cv/imgcodecs';
import { circle, FILLED, LINE_AA, resize } from '@cv/imgproc';
import { readStorage } from '@cv/persistence';
import { asset, temporaryFolder } from '@cv/testing';
import { describe, expect, test } from 'vitest';
import { cv } from '../../../../tools/testing/command.js';
import { numberedLike, pointsOf } from '../calibrate/board.js';
import { readRigFiles } from '../camera/files.js';

const [lefts, rights] = ['left', 'right'].map((side) =>
  [1, 2, 3].map((n) => asset(`${side}0${n}.jpg`)),
);

async function calibrate(...args) {
  const folder = join(temporaryFolder(), 'out');
  return { folder, ...(await cv('calibrate', ...args, '--out', folder)) };
}

// OpenCV's samples come with a calibration from all thirteen views: f = 536, centre (342, 236).
test('calibrates a camera, and names what it skips and why', async () => {
  const scratch = temporaryFolder();
  const [small, text] = [join(scratch, 'small.png'), join(scratch, 'notes.jpg')];
  await imwrite(small, resize(await imread(lefts[0]), [320, 240]));
  writeFileSync(text, 'not a picture');
  const { status, out, error, folder } = await calibrate(
    small,
    ...lefts,
    asset('box.png'),
    text,
    '--board',
    '9x6',
    '--json',
  );
  expect([status, error]).toEqual([0, '']);
  const result = JSON.parse(out);
  expect(result.rms).toBeLessThan(0.2);
  expect(Math.hypot(...result.views.map((view) => view.error)) / Math.sqrt(3)).toBeCloseTo(
    result.rms,
    9,
  );
  expect(result.views.map(({ path }) => path)).toEqual(lefts);
  expect(result.skipped).toEqual([
    { path: small, reason: 'it is 320×240, and the others are 640×480' },
    { path: asset('box.png'), reason: 'no 9×6 chessboard was found' },
    { path: text, reason: expect.stringContaining('notes.jpg') },
  ]);

  expect(readdirSync(folder)).toEqual(['camera.yml', 'coverage.png']);
  const saved = readStorage(join(folder, 'camera.yml'));
  expect(saved).toMatchObject({ image_width: 640, image_height: 480, rms: result.rms });
  expect(saved.camera_matrix.toArray()).toEqual(result.camera_matrix);
  const published = Mat.wrap(Float64Array.of(536, 0, 342, 0, 536, 236, 0, 0, 1), [3, 3]);
  expect(saved.camera_matrix).toMatchMat(published, { tolerance: 8 });
  expect(saved.distortion_coefficients.data[0]).toBeCloseTo(-0.28, 1);
  const picture = await imread(join(folder, 'coverage.png'));
  expect(picture.pixel(60, 40)).toEqual([205, 205, 205]);
  expect(picture.pixel(42 + 170, 20 + 390)).not.toEqual([205, 205, 205]);
});

test('calibrates a rig, in the unit of --square', async () => {
  const { status, out, error, folder } = await calibrate(
    ...lefts,
    lefts[0],
    '--right',
    ...rights,
    asset('box.png'),
    '--board',
    '9x6',
    '--square',
    '0.025',
  );
  expect([status, error]).toEqual([0, '']);
  expect(out).toMatch(/^Calibrated from 3 of 4 pairs of a 9×6 chessboard: rms 0\.[12]/);
  expect(out).toContain(`${lefts[0]}: its partner ${asset('box.png')} was skipped`);
  // From all thirteen pairs, OpenCV finds a baseline of 3.34 squares.
  const { T } = readRigFiles('stereo', [join(folder, 'camera.yml')]);
  expect(Math.abs(T.data[0] / 0.025 + 3.34)).toBeLessThan(0.05);
});

test('warns of a rig whose sides are swapped, or whose pairs are mixed up', async () => {
  const swapped = await calibrate(...rights, '--right', ...lefts, '--board', '9x6');
  expect(swapped.error).toContain('swap the two lists');
  const mixed = await calibrate(
    ...lefts,
    '--right',
    rights[2],
    rights[1],
    rights[0],
    '--board',
    '9x6',
  );
  expect(mixed.error).toMatch(/order/);
});

test('calibrates from an asymmetric grid of circles', async () => {
  const folder = temporaryFolder();
  const points = pointsOf({ width: 4, height: 7, pattern: 'asymmetric-circles', square: 1 });
  const K = [
    [400, 0, 160],
    [0, 400, 120],
    [0, 0, 1],
  ];
  const paths = [];
  for (const turn of [
    [0.5, 0, 0],
    [0, 0.5, 0],
    [-0.4, -0.4, 0],
    [0.3, -0.5, -0.2],
  ]) {
    const image = Mat.zeros([240, 320], CV_8UC1).setTo(255);
    for (const { x, y } of toPoints(
      projectPoints(points, turn, [-3.5, -3, 16], K, null).imagePoints,
    )) {
      circle(image, [Math.round(16 * x), Math.round(16 * y)], 16 * 7, 0, {
        thickness: FILLED,
        lineType: LINE_AA,
        shift: 4,
      });
    }
    paths.push(join(folder, `${paths.length}.png`));
    await imwrite(paths.at(-1), image);
  }
  const { out } = await calibrate(
    ...paths,
    '--board',
    '4x7',
    '--pattern',
    'asymmetric-circles',
    '--json',
  );
  const { views, camera_matrix } = JSON.parse(out);
  expect(views).toHaveLength(4);
  expect(Math.abs(camera_matrix[0][0] - 400)).toBeLessThan(12);
});

test('numbers a symmetric board alike in both cameras, and leaves any other', () => {
  const square = { width: 3, height: 3, pattern: 'chessboard', square: 1 };
  const points = pointsOf(square);
  const turned = [6, 3, 0, 7, 4, 1, 8, 5, 2].map((i) => points[i]);
  for (const order of [turned, turned.toReversed(), points.toReversed()]) {
    expect(numberedLike(order, points, square)).toEqual(points);
  }
  const handed = { ...square, width: 4 };
  const reversed = pointsOf(handed).reverse();
  expect(numberedLike(reversed, pointsOf(handed), handed)).toEqual(reversed);
});

describe('fails in one line, and writes nothing', () => {
  test.each([
    [
      'squares for corners',
      [...lefts, '--board', '10x7'],
      'the board is 9x6, since --board counts inner corners',
    ],
    [
      'two photographs',
      [lefts[0], lefts[1], '--board', '9x6'],
      'at least 3 photographs must show the board, got 2',
    ],
    [
      'one photograph thrice',
      [lefts[0], lefts[0], lefts[0], '--board', '9x6'],
      'tilted in different ways',
    ],
    ['unequal lists', [...lefts, '--right', rights[0], '--board', '9x6'], '3 left and 1 right'],
  ])('for %s', async (_, args, cause) => {
    const { status, out, error, folder } = await calibrate(...args);
    expect([status, out, existsSync(folder)]).toEqual([1, '', false]);
    expect(error).toMatch(/^cv: .*\n$/);
    expect(error).toContain(cause);
  });

  test.each([
    ['--board', '9'],
    ['--board', '2x6'],
    ['--square', '25mm'],
    ['--square', '0'],
  ])('for %s %s', async (...args) => {
    const { status, error } = await calibrate(...lefts, '--board', '9x6', ...args);
    expect(status).toBe(2);
    expect(error).toContain('It must be');
  });
});
