import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { imread } from '@cv/imgcodecs';
import { asset, loadAsset, temporaryFolder } from '@cv/testing';
import { VideoCapture } from '@cv/videoio';
import { expect, test } from 'vitest';
import { cv } from '../../../../tools/testing/command.js';
import { hasFfmpeg, makeVideo } from '../../../../tools/testing/video.js';

const faces = ['--cascade', asset('lbpcascade_frontalface.xml')];
const middle = ({ x, y, width, height }) => [x + width / 2, y + height / 2];
/** The astronaut's nose, within 5 pixels. */
const nose = (shift = 0) => [expect.closeTo(112 - shift, -1), expect.closeTo(58, -1)];

test('it finds a face in an image, and outlines it', async () => {
  const out = temporaryFolder();
  const result = await cv('detect', asset('astronaut.png'), ...faces, '--out', out, '--json');
  const { objects } = JSON.parse(result.out);
  expect(objects.map(middle)).toEqual([nose()]);
  expect(readFileSync(join(out, 'detections.json'), 'utf8')).toBe(result.out);
  const picture = await imread(join(out, 'detections.png'));
  expect(picture.toArray()[objects[0].y][objects[0].x + 9]).toEqual([80, 255, 80]);
});

test('finding nothing is a result', async () => {
  const result = await cv('detect', asset('box.png'), '--people', '--out', temporaryFolder());
  expect(result).toMatchObject({ status: 0, out: expect.stringMatching(/^Found 0 objects/) });
});

test.runIf(hasFfmpeg)('it follows a face through a video', async () => {
  const photo = await loadAsset('astronaut.png', 3);
  const frames = [0, 20, 40].map((x) => photo.roi([x, 0, 200, 160]).clone());
  const out = temporaryFolder();
  const video = makeVideo('a.avi', '-c:v ffv1 -pix_fmt bgr0', { frames });
  const result = await cv('detect', video, ...faces, '--out', out, '--json');
  expect(JSON.parse(result.out)).toEqual({ frames: 3, detections: 3 });
  const json = JSON.parse(readFileSync(join(out, 'detections.json'), 'utf8'));
  expect(json).toMatchObject({ width: 200, height: 160, fps: 10 });
  expect(
    json.frames.map(({ milliseconds, objects }) => [milliseconds, middle(objects[0])]),
  ).toEqual([0, 1, 2].map((i) => [100 * i, nose(20 * i)]));
  expect(readdirSync(out)).toEqual(['detections.json', 'detections.mp4']);
  const shapes = [];
  for await (const frame of new VideoCapture(join(out, 'detections.mp4'))) shapes.push(frame.shape);
  expect(shapes).toEqual(frames.map(({ shape }) => shape));
});

test.for([
  [[], 2, /give --cascade FILE or --people/],
  [[...faces, '--people'], 2, /cannot be used with/],
  [['--people', '--scale', '1'], 2, /from 1.001 to 4/],
  [['--cascade', 'none.xml'], 1, /none.xml: no such file/],
])('%j is refused in one line', async ([args, status, message]) => {
  const out = join(temporaryFolder(), 'out');
  const result = await cv('detect', asset('box.png'), ...args, '--out', out);
  expect([result.status, result.error.trimEnd().split('\n'), existsSync(out)]).toEqual([
    status,
    [expect.stringMatching(message)],
    false,
  ]);
});
