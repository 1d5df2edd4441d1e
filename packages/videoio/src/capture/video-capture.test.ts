import { spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CV_8UC3, Mat, norm, ROTATE_90_COUNTERCLOCKWISE, rotate } from '@cv/core';
import { imwrite } from '@cv/imgcodecs';
import { asset, noise, temporaryFolder } from '@cv/testing';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  ffmpeg,
  hasFfmpeg,
  makeVideo,
  numberOf,
  processesWith,
} from '../../../../tools/testing/video.js';
import {
  CAP_PROP_FOURCC,
  CAP_PROP_FPS,
  CAP_PROP_FRAME_COUNT,
  CAP_PROP_FRAME_HEIGHT,
  CAP_PROP_FRAME_WIDTH,
  CAP_PROP_POS_AVI_RATIO,
  CAP_PROP_POS_FRAMES,
  CAP_PROP_POS_MSEC,
  VideoCapture,
  VideoWriter,
} from '../index.js';

afterEach(() => vi.unstubAllEnvs());

const upTo = (count, from = 0) => Array.from({ length: count - from }, (_, i) => from + i);
const failure = (code, text) =>
  expect.objectContaining({ code, message: expect.stringMatching(text) });

async function all(capture, pick = numberOf) {
  const results = [];
  for await (const frame of capture) results.push(pick(frame));
  return results;
}

async function opened(source, options = {}) {
  const capture = await VideoCapture.open(source, options);
  onTestFinished(() => capture.release());
  return capture;
}

describe.runIf(hasFfmpeg)('a file', () => {
  test('gives its exact frames, size, rate and count', async () => {
    const frames = upTo(5).map((seed) => noise([131, 173], CV_8UC3, { seed }));
    const capture = await opened(makeVideo('noise.avi', '-c:v ffv1 -pix_fmt bgr0', { frames }));
    const properties = [
      CAP_PROP_FRAME_WIDTH,
      CAP_PROP_FRAME_HEIGHT,
      CAP_PROP_FPS,
      CAP_PROP_FRAME_COUNT,
    ];
    expect(properties.map((id) => capture.get(id))).toEqual([173, 131, 10, 5]);
    expect(capture.get(CAP_PROP_FOURCC)).toBe(VideoWriter.fourcc('FFV1'));
    const read = await all(capture, (frame) => frame);
    expect(read.map((frame, i) => norm(frame, frames[i]))).toEqual([0, 0, 0, 0, 0]);
    expect(await capture.read()).toEqual({ success: false, image: null });
    expect([capture.get(CAP_PROP_POS_MSEC), capture.get(CAP_PROP_POS_AVI_RATIO)]).toEqual([400, 1]);
  });

  test('with dropped frames gives each real one once, at its own time', async () => {
    const path = makeVideo('gaps.avi', '-vf select=not(mod(n\\,7)) -vsync passthrough -c:v mjpeg');
    const capture = await opened(path);
    expect(capture.get(CAP_PROP_FRAME_COUNT)).toBe(5);
    const seen = await all(capture, (frame) => [numberOf(frame), capture.get(CAP_PROP_POS_MSEC)]);
    expect(seen).toEqual([0, 7, 14, 21, 28].map((i) => [i, 100 * i]));
    await capture.set(CAP_PROP_POS_MSEC, 2000);
    expect(await all(capture)).toEqual([14, 21, 28]);
  });

  test.for([
    ['b-frames.mp4', '-c:v libx264 -g 6 -bf 2 -x264-params open-gop=1:scenecut=0 -pix_fmt yuv420p'],
    ['late-start.ts', '-c:v libx264 -g 6 -pix_fmt yuv420p'],
    ['no-times.avi', '-c:v libx264 -g 6 -bf 2 -pix_fmt yuv420p'],
  ])('%s seeks to the very frame', async ([name, options]) => {
    const capture = await opened(makeVideo(name, `${options} -crf 5`));
    for (const index of [23, 0, 7]) {
      expect(await capture.set(CAP_PROP_POS_FRAMES, index)).toBe(true);
      expect(numberOf((await capture.read()).image)).toBe(index);
    }
    await capture.set(CAP_PROP_POS_MSEC, 2550);
    expect(await all(capture)).toEqual(upTo(30, 25));
    expect(await capture.set(CAP_PROP_POS_FRAMES, 31)).toBe(false);
    expect(await capture.set(CAP_PROP_POS_MSEC, 3100)).toBe(false);
    expect(await capture.set(CAP_PROP_FPS, 5)).toBe(false);
  });

  test('is turned upright', async () => {
    const frames = [noise([20, 32], CV_8UC3)];
    const flat = makeVideo('flat.mov', '-c:v png', { frames });
    // The track header's matrix, which a phone held upright sets.
    const bytes = readFileSync(flat);
    for (const [i, value] of [0, -1, 0, 1, 0].entries()) {
      bytes.writeInt32BE(value << 16, bytes.indexOf('tkhd') + 44 + 4 * i);
    }
    writeFileSync(flat, bytes);
    const { image } = await (await opened(flat)).read();
    expect(norm(image, rotate(frames[0], ROTATE_90_COUNTERCLOCKWISE))).toBe(0);
  });

  test('answers calls in order, and grab and retrieve split a read', async () => {
    const capture = new VideoCapture(makeVideo('a.avi', '-c:v mjpeg'));
    expect(() => capture.get(CAP_PROP_FPS)).toThrow(/await VideoCapture.open/);
    const calls = [
      capture.retrieve(),
      capture.read(),
      capture.grab(),
      capture.retrieve(),
      capture.read(),
    ];
    const results = (await Promise.all(calls)).map((result) =>
      result.image ? numberOf(result.image) : result,
    );
    expect(results).toEqual([{ success: false, image: null }, 0, true, 1, 2]);
    await capture.release();
    await expect(capture.read()).rejects.toEqual(failure('BAD_STATE', /nothing is open/));
  });

  test('has a name that is never an option, a protocol or a pattern', async () => {
    const path = makeVideo('a.avi', '-c:v mjpeg', { count: 2 });
    const before = process.cwd();
    process.chdir(dirname(path));
    onTestFinished(() => process.chdir(before));
    for (const name of ['-version', 'concat:a.avi|a.avi', "%d é $(x) '*.avi"]) {
      copyFileSync(path, name);
      expect(await all(new VideoCapture(name))).toEqual([0, 1]);
    }
    await expect(VideoCapture.open('pipe:0')).rejects.toEqual(failure('IO_ERROR', /no such file/));
    writeFileSync('list.avi', 'ffconcat version 1.0\nfile a.avi\n');
    await expect(VideoCapture.open('list.avi')).rejects.toEqual(failure('BAD_FILE', /not a video/));
  });

  test.for([
    ['cut.avi', '-c:v mjpeg'],
    ['cut.mkv', '-c:v mjpeg'],
    ['cut.mp4', '-c:v mjpeg -movflags +faststart'],
  ])('%s says that it is truncated, unless told to bear it', async ([name, options]) => {
    const frames = upTo(10).map((seed) => noise([48, 64], CV_8UC3, { seed }));
    const path = makeVideo(name, options, { frames });
    const bytes = readFileSync(path);
    // Between two frames, where it is least plain.
    writeFileSync(path, bytes.subarray(0, bytes.indexOf('ffd9', 0.7 * bytes.length, 'hex') + 2));
    await expect(all(new VideoCapture(path))).rejects.toEqual(
      failure('BAD_FILE', /cut\.\w+: it is damaged or truncated after \d frames/),
    );
    expect((await all(new VideoCapture(path, { tolerant: true }))).length).toBeOneOf([6, 7, 8]);
  });

  test('that cannot be read says why', async () => {
    const folder = temporaryFolder();
    const [empty, sound] = [join(folder, 'empty.mp4'), join(folder, 'sound.mkv')];
    writeFileSync(empty, '');
    ffmpeg(['-f', 'lavfi', '-i', 'anullsrc', '-t', '0.1', '-c:a', 'pcm_s16le', sound]);
    for (const [source, options, code, text] of [
      [empty, {}, 'BAD_FILE', /empty.mp4: it is not a video/],
      [sound, {}, 'BAD_FILE', /holds no video/],
      [folder, {}, 'IO_ERROR', /it is a folder/],
      [makeVideo('a.avi'), { maxPixels: 3000 }, 'LIMIT_EXCEEDED', /64×48, over the limit/],
      [{}, {}, 'BAD_ARGUMENT', /source must be a path/],
      [-1, {}, 'BAD_ARGUMENT', /index must be/],
    ]) {
      await expect(new VideoCapture(source, options).read()).rejects.toEqual(failure(code, text));
    }
  });

  test.for(['CV_FFMPEG', 'CV_FFPROBE'])('says what to install when %s is missing', async (name) => {
    const path = makeVideo('a.avi');
    vi.stubEnv(name, join(dirname(path), 'none'));
    await expect(all(new VideoCapture(path))).rejects.toEqual(
      failure('UNSUPPORTED', /install FFmpeg/),
    );
  });
});

describe.runIf(hasFfmpeg && process.platform === 'linux')('the decoder', () => {
  const long = () => makeVideo('long.avi', '-c:v mjpeg', { count: 60, size: [320, 240] });

  test('waits for the reader, and ends with the loop or the capture', async () => {
    const path = long();
    const capture = await opened(path);
    for await (const _ of capture) {
      await new Promise((resolve) => setTimeout(resolve, 300));
      const [id] = processesWith(path);
      const written = Number(readFileSync(`/proc/${id}/io`, 'utf8').match(/wchar: (\d+)/)[1]);
      expect(written / (320 * 240 * 3)).toBeLessThan(6);
      break;
    }
    expect(processesWith(path)).toEqual([]);
    expect(numberOf((await capture.read()).image)).toBe(1);
    await capture.release();
    expect(processesWith(path)).toEqual([]);
  });

  test.for(['', 'process.exit()'])(
    'does not outlive a program that ends with "%s"',
    async (end) => {
      const path = long();
      const script = `import { VideoCapture } from '@cv/videoio';
      globalThis.capture = new VideoCapture(process.env.VIDEO);
      console.log((await capture.read()).success); ${end}`;
      const { stdout, status } = spawnSync(
        process.execPath,
        ['--input-type=module', '-e', script],
        {
          cwd: import.meta.dirname,
          env: { ...process.env, VIDEO: path },
          encoding: 'utf8',
        },
      );
      expect([status, stdout]).toEqual([0, 'true\n']);
      await expect.poll(() => processesWith(path), { timeout: 20_000 }).toEqual([]);
    },
  );

  test('reads a camera, here a stand-in that has two sizes', async () => {
    for (const name of ['ffmpeg', 'ffprobe']) {
      const path = join(temporaryFolder(), name);
      writeFileSync(
        path,
        `#!/bin/bash
        all="$*"
        all=\${all/-f v4l2 -i \\/dev\\/video3/-f lavfi -i color=red:32x24:30}
        all=\${all/-f v4l2 -video_size 64x48 -i \\/dev\\/video3/-f lavfi -i color=red:64x48:30}
        [[ $all == *v4l2* ]] && echo 'No such mode' >&2 && exit 1
        exec ${name} $all`,
      );
      chmodSync(path, 0o755);
      vi.stubEnv(`CV_${name.toUpperCase()}`, path);
    }
    const camera = await opened(3);
    expect((await camera.read()).image.shape).toEqual([24, 32]);
    expect([camera.get(CAP_PROP_FPS), camera.get(CAP_PROP_FRAME_COUNT)]).toEqual([30, 0]);
    expect(await camera.set(CAP_PROP_FRAME_WIDTH, 64)).toBe(false);
    expect(await camera.set(CAP_PROP_FRAME_HEIGHT, 48)).toBe(true);
    const { image } = await camera.read();
    expect([image.shape, image.data[2] > 250]).toEqual([[48, 64], true]);
    expect(await camera.set(CAP_PROP_POS_FRAMES, 0)).toBe(false);
    await expect(VideoCapture.open(4)).rejects.toEqual(
      failure('IO_ERROR', /camera 4: No such mode/),
    );
  });
});

describe('a sequence of images', () => {
  test('is read in order of number, across gaps', async () => {
    const folder = temporaryFolder();
    for (const name of ['002', '010', '003', '1000', '04']) {
      const image = Mat.zeros([4, 6], CV_8UC3).setTo(Math.min(4 * name, 200));
      await imwrite(join(folder, `f${name}.png`), image);
    }
    const capture = await opened(join(folder, 'f%03d.png'));
    expect([capture.get(CAP_PROP_FRAME_COUNT), capture.get(CAP_PROP_FRAME_WIDTH)]).toEqual([4, 6]);
    expect(await all(capture)).toEqual([2, 3, 10, 50]);
    await capture.set(CAP_PROP_POS_AVI_RATIO, 0.5);
    expect(await all(capture)).toEqual([10, 50]);
    await expect(VideoCapture.open(join(folder, 'g%d.png'))).rejects.toThrow(/no file fits/);
  });

  test('can be one image', async () => {
    expect(await all(new VideoCapture(asset('box.png')), ({ shape }) => shape)).toEqual([
      [223, 324],
    ]);
  });
});
