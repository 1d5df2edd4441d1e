import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { hasFfmpeg, makeVideo } from '../../tools/testing/video.js';
import { bundlers, hasBrowser, open } from './harness.js';

test.runIf(hasBrowser && hasFfmpeg)('a page reads recordings, streams and cameras', async () => {
  const bytes = [
    ...readFileSync(makeVideo('a.webm', '-c:v libvpx-vp9 -lossless 1 -pix_fmt yuv420p')),
  ];
  const { tab } = await open(await bundlers.esbuild('media.js'));

  const recording = await tab.evaluate(async (file) => {
    const capture = await videoio.VideoCapture.open(new Blob([Uint8Array.from(file)]));
    const numberOf = (frame) => Math.round(frame.data[1] / 4);
    const first = (await capture.read()).image;
    await capture.set(videoio.CAP_PROP_POS_MSEC, 2050);
    const rest = [];
    for await (const frame of capture) rest.push(numberOf(frame));
    return { shape: first.shape, first: numberOf(first), rest };
  }, bytes);
  expect(recording).toMatchObject({ shape: [48, 64], first: 0 });
  expect(recording.rest[0]).toBe(20);
  expect(recording.rest.at(-1)).toBeGreaterThan(20);
  expect(recording.rest).toEqual(recording.rest.toSorted((a, b) => a - b));

  const live = await tab.evaluate(async () => {
    const canvas = Object.assign(document.createElement('canvas'), { width: 32, height: 16 });
    const context = Object.assign(canvas.getContext('2d'), { fillStyle: '#f00' });
    setInterval(() => context.fillRect(0, 0, 32, 16), 20);
    const stream = canvas.captureStream();
    const video = Object.assign(document.createElement('video'), {
      muted: true,
      srcObject: stream,
    });
    const results = [];
    const fromElement = new videoio.VideoCapture(video);
    results.push((await fromElement.read()).image.shape, (await fromElement.read()).success);
    await fromElement.release();
    for await (const frame of new videoio.VideoCapture(stream)) {
      if (results.push(frame.data[2] > 250) === 5) stream.getTracks()[0].stop();
    }
    const camera = await videoio.VideoCapture.open(0);
    results.push((await camera.read()).image.channels);
    await camera.release();
    return results;
  });
  expect(live).toEqual([[16, 32], true, true, true, true, 3]);

  const failures = await tab.evaluate(() =>
    Promise.all(
      [new Blob(['not a video']), document.createElement('video'), new MediaStream(), 9].map(
        (source) => videoio.VideoCapture.open(source).catch(({ code }) => code),
      ),
    ),
  );
  expect(failures).toEqual(['BAD_FILE', 'BAD_STATE', 'BAD_STATE', 'IO_ERROR']);
});
