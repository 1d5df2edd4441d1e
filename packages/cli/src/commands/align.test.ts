import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CV_8UC3, Mat, NORM_L1, norm, perspectiveTransform, toPoints } from '@cv/core';
import { imread, imwrite } from '@cv/imgcodecs';
import { warpPerspective } from '@cv/imgproc';
import { readStorage } from '@cv/persistence';
import { asset, loadAsset, opencv, temporaryFolder } from '@cv/testing';
import { describe, expect, test } from 'vitest';
import { cv } from '../../../../tools/testing/command.js';

const [box, scene, astronaut] = ['box.png', 'box_in_scene.png', 'astronaut.png'].map(asset);
const cornersOf = (width, height) =>
  [
    [0, 0],
    [width, 0],
    [width, height],
    [0, height],
  ].map(([x, y]) => ({ x, y }));
const farthest = (found, expected) =>
  Math.max(
    ...toPoints(found).map(({ x, y }, i) => Math.hypot(x - expected[i].x, y - expected[i].y)),
  );

test('finds the box in the scene, and writes three files', async () => {
  const out = join(temporaryFolder(), 'new/folder');
  const { status, out: text, error } = await cv('align', box, scene, '--out', out, '--json');
  expect([status, error]).toEqual([0, '']);
  const { homography, matches, inliers } = JSON.parse(text);
  // One corner is hidden in the scene, so the reference is what SIFT, which is more exact, finds.
  const expected = toPoints(opencv`
    (ka, da), (kb, db) = (cv2.SIFT_create().detectAndCompute(image, None) for image in ${[await loadAsset('box.png'), await loadAsset('box_in_scene.png')]})
    good = [m for m, n in cv2.BFMatcher().knnMatch(da, db, 2) if m.distance < 0.8 * n.distance]
    pairs = np.float32([(ka[m.queryIdx].pt, kb[m.trainIdx].pt) for m in good])
    H, _ = cv2.findHomography(pairs[:, 0], pairs[:, 1], cv2.RANSAC)
    cv2.perspectiveTransform(np.float32([[(0, 0), (324, 0), (324, 223), (0, 223)]]), H)`);
  expect(farthest(perspectiveTransform(cornersOf(324, 223), homography), expected)).toBeLessThan(5);
  expect(inliers).toBeGreaterThan(matches / 2);

  expect(readdirSync(out)).toEqual(['aligned.png', 'homography.yml', 'matches.png']);
  expect(readStorage(join(out, 'homography.yml')).homography.toArray()).toEqual(homography);
  expect((await imread(join(out, 'aligned.png'))).shape).toEqual([384, 512]);
  const picture = await imread(join(out, 'matches.png'));
  expect(picture.shape).toEqual([384, 324 + 512]);
  const [top] = toPoints(perspectiveTransform([{ x: 162, y: 0 }], homography));
  expect(picture.pixel(Math.round(top.y), 324 + Math.round(top.x))).toEqual([80, 255, 0]);
});

test.for([
  ['SIFT', 50, 0.5],
  ['SURF', 50, 1.5],
  ['GridSURF', 50, 2],
  ['FAST', 5, 1.5],
  ['PyramidGFTT', 5, 1.5],
])(
  '--detector %s recovers a turn of %d° to within %d pixels',
  async ([detector, degrees, pixels]) => {
    const folder = temporaryFolder();
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
    const truth = [
      [cos, -sin, 200],
      [sin, cos, 10],
      [0, 0, 1],
    ];
    const turned = join(folder, 'turned.bmp');
    await imwrite(turned, warpPerspective(await imread(astronaut), truth, [460, 380]));
    const { out, error } = await cv(
      'align',
      astronaut,
      turned,
      '--detector',
      detector,
      '--out',
      folder,
      '--json',
    );
    expect(error).toBe('');
    const corners = cornersOf(256, 256);
    const expected = toPoints(perspectiveTransform(corners, truth));
    expect(
      farthest(perspectiveTransform(corners, JSON.parse(out).homography), expected),
    ).toBeLessThan(pixels);
  },
);

test('an unknown detector is refused, with the names that there are', async () => {
  const { status, error } = await cv(
    'align',
    box,
    scene,
    '--detector',
    'BRISK',
    '--out',
    temporaryFolder(),
  );
  expect(status).not.toBe(0);
  expect(error).toMatch(/'BRISK' is invalid.*SIFT, SURF/);
});

test('recovers a known warp', async () => {
  const folder = temporaryFolder();
  const truth = [
    [1.1, -0.4, 140],
    [0.35, 1.2, 20],
    [3e-4, -2e-4, 1],
  ];
  const warped = warpPerspective(await imread(astronaut), truth, [480, 440]);
  await imwrite(join(folder, 'warped.png'), warped);
  const { out } = await cv(
    'align',
    astronaut,
    join(folder, 'warped.png'),
    '--out',
    folder,
    '--json',
  );
  const corners = cornersOf(256, 256);
  const expected = toPoints(perspectiveTransform(corners, truth));
  expect(
    farthest(perspectiveTransform(corners, JSON.parse(out).homography), expected),
  ).toBeLessThan(2);
  const aligned = await imread(join(folder, 'aligned.png'));
  expect(norm(aligned, warped, { normType: NORM_L1 }) / warped.data.length).toBeLessThan(2);
});

test('the installed command prints a summary with timings and the backend', () => {
  const bin = fileURLToPath(new URL('../../bin/cv.js', import.meta.url));
  const { status, stdout } = spawnSync(
    process.execPath,
    [bin, 'align', box, scene, '--out', temporaryFolder()],
    { encoding: 'utf8' },
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(
    new RegExp(`matches agree[^]*features [\\d.]+[^]*Backend +${process.env.CV_BACKEND}`),
  );
});

describe('fails in one line, and writes nothing', () => {
  const cases = {
    'a missing file': [() => {}, /bad\.png.*no such file/],
    'a truncated file': [
      (path) => writeFileSync(path, readFileSync(box).subarray(0, 20_000)),
      /bad\.png.*(truncated|damaged)/,
    ],
    'a file that is no image': [
      (path) => writeFileSync(path, 'hello\nworld'),
      /bad\.png.*not .*image/,
    ],
    'a blank image': [(path) => imwrite(path, Mat.zeros([300, 300], CV_8UC3)), /bad\.png is blank/],
    'an unrelated photograph': [
      (path) => writeFileSync(path, readFileSync(astronaut)),
      /cannot find .* in /,
    ],
  };

  test.for(Object.entries(cases))('%s', async ([, [make, message]]) => {
    const folder = temporaryFolder();
    const [bad, out] = [join(folder, 'bad.png'), join(folder, 'out')];
    await make(bad);
    for (const inputs of [
      [bad, scene],
      [box, bad],
    ]) {
      const result = await cv('align', ...inputs, '--out', out, '--json');
      expect(result).toEqual({
        status: 1,
        out: '',
        error: expect.stringMatching(/^cv: [^\n]+\n$/),
      });
      expect(result.error).toMatch(message);
      expect(existsSync(out)).toBe(false);
    }
  });

  test('a name with a line break', async () => {
    expect((await cv('align', 'a\nb.png', scene, '--out', 'unused')).error).toMatch(
      /^[^\n]*a\\u000ab\.png[^\n]*\n$/,
    );
  });

  test('an output that cannot be written, or would replace an input', async () => {
    const folder = temporaryFolder();
    const input = join(folder, 'aligned.png');
    writeFileSync(input, readFileSync(box));
    expect((await cv('align', input, scene, '--out', folder)).error).toContain(
      'aligned.png is an input',
    );
    expect((await cv('align', box, scene, '--out', input)).error).toContain('a file is in the way');
    mkdirSync(join(folder, 'homography.yml'));
    expect((await cv('align', box, scene, '--out', folder)).error).toContain(
      'homography.yml: it is a folder',
    );
    expect(readdirSync(folder)).toEqual(['aligned.png', 'homography.yml']);
    expect(readFileSync(input).equals(readFileSync(box))).toBe(true);
  });
});

test('a mistake in the arguments exits with 2', async () => {
  expect(await cv('align', box, scene)).toMatchObject({
    status: 2,
    error: expect.stringContaining('--out'),
  });
  expect(await cv('--help')).toMatchObject({ status: 0, out: expect.stringContaining('align') });
});
