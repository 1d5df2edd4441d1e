import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CV_8UC1, CV_8UC3, extractChannel, Mat, norm, PSNR } from '@cv/core';
import { asView, noise, photo, temporaryFolder } from '@cv/testing';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { hasFfmpeg } from '../../../../tools/testing/video.js';
import { CAP_PROP_FPS, VideoCapture, VideoWriter } from '../index.js';

afterEach(() => vi.unstubAllEnvs());

async function write(path, fourcc, frames, options = {}) {
  const writer = new VideoWriter(path, fourcc, 12.5, frames[0].size, options);
  for (const frame of frames) await writer.write(frame);
  await writer.release();
  return path;
}

async function read(path) {
  const capture = await VideoCapture.open(path);
  const frames = [];
  for await (const frame of capture) frames.push(frame);
  return { frames, fps: capture.get(CAP_PROP_FPS) };
}

const inFolder = (name) => join(temporaryFolder(), name);
const panning = [0, 1, 2].map((i) => photo([100, 140], CV_8UC3).roi([3 * i, i, 129, 97]));

describe.runIf(hasFfmpeg)('VideoWriter', () => {
  test('keeps every byte in the lossless codecs, though the caller reuses the frame', async () => {
    const frames = [1, 2, 3].map((seed) => noise([37, 53], CV_8UC3, { seed }));
    const path = inFolder('-y a:b.mkv');
    const writer = new VideoWriter(path, VideoWriter.fourcc('F', 'F', 'V', '1'), 12.5, [53, 37]);
    const reused = asView(frames[0]);
    await Promise.all([
      ...frames.map((frame) => writer.write(frame.copyTo(reused))),
      writer.release(),
    ]);
    const result = await read(path);
    expect(result.frames.map((frame, i) => norm(frame, frames[i]))).toEqual([0, 0, 0]);
    expect(result.fps).toBe(12.5);

    const grey = noise([37, 53], CV_8UC1);
    const again = await read(await write(inFolder('grey.avi'), 'MPNG', [grey], { isColor: false }));
    expect(norm(extractChannel(again.frames[0], 1), grey)).toBe(0);
  });

  test.for([
    ['a.mp4', null],
    ['a.mov', 'hvc1'],
    ['a.webm', null],
    ['b.webm', 'VP80'],
    ['a.avi', null],
    ['b.avi', 'xvid'],
    ['c.avi', 'I420'],
  ])('%s as %s keeps an odd size and the picture', async ([name, fourcc]) => {
    const { frames } = await read(await write(inFolder(name), fourcc, panning));
    expect(frames.map((frame, i) => PSNR(frame, panning[i]) > 29)).toEqual([true, true, true]);
  });

  test('spends more bytes on a higher quality', async () => {
    const bytes = async (quality) =>
      statSync(await write(inFolder('a.mp4'), 'avc1', panning, { quality })).size;
    expect(await bytes(95)).toBeGreaterThan(3 * (await bytes(10)));
  });

  test('leaves the old file whole until the new one is, and when that fails', async () => {
    const folder = temporaryFolder();
    const path = join(folder, 'a.avi');
    writeFileSync(path, 'old');
    const writer = new VideoWriter(path, 'MJPG', 10, panning[0].size);
    await writer.write(panning[0]);
    await writer.abort();
    await expect(writer.write(panning[0])).rejects.toThrow(/no file is open/);

    vi.stubEnv('CV_FFMPEG', 'false');
    await expect(write(path, 'MJPG', panning)).rejects.toThrow(
      /cannot write .*a.avi: ffmpeg ended with 1/,
    );
    vi.stubEnv('CV_FFMPEG', join(folder, 'none'));
    await expect(write(path, 'MJPG', panning)).rejects.toThrow(/install FFmpeg/);
    expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['a.avi'], 'old']);
  });

  test.for([
    ['', ['a.avi']],
    ["throw new Error('midway')", []],
  ])('a program that ends with "%s" and no release leaves %j', ([end, files]) => {
    const folder = temporaryFolder();
    const script = `import { CV_8UC3, Mat } from '@cv/core';
      import { VideoWriter } from '@cv/videoio';
      await new VideoWriter(process.env.VIDEO, null, 10, [8, 8]).write(Mat.zeros([8, 8], CV_8UC3));
      ${end}`;
    const { status } = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
      cwd: import.meta.dirname,
      env: { ...process.env, VIDEO: join(folder, 'a.avi') },
    });
    expect([status, readdirSync(folder)]).toEqual([end ? 1 : 0, files]);
  });
});

test('a pattern writes numbered images', async () => {
  const folder = temporaryFolder();
  const { frames } = await read(await write(join(folder, '%02d.png'), null, panning));
  expect(readdirSync(folder)).toEqual(['00.png', '01.png', '02.png']);
  expect(frames.map((frame, i) => norm(frame, panning[i]))).toEqual([0, 0, 0]);
});

test('wrong arguments and frames are named', async () => {
  const open = (name, fourcc = null, fps = 10) =>
    new VideoWriter(inFolder(name), fourcc, fps, [8, 6]);
  expect(() => open('a.txt')).toThrow(/filename must be a name that ends in .mp4/);
  expect(() => open('a.webm', 'MJPG')).toThrow(/fourcc must be VP90 or VP80 in a .webm file/);
  expect(() => open('a.avi', null, 0)).toThrow(/fps must be/);
  expect(() => open('none/a.avi')).toThrow(/cannot write .*no such file or folder/);
  expect(() => VideoWriter.fourcc('H26')).toThrow(/four ASCII characters/);
  const writer = open('a.avi');
  await expect(writer.write(Mat.zeros([8, 6], CV_8UC3))).rejects.toThrow(
    /8 wide and 6 high.*got 6 by 8/,
  );
  await expect(writer.write(Mat.zeros([6, 8], CV_8UC1))).rejects.toThrow(/3 channels/);
  await writer.release();
});
