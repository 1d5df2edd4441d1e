import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadAsset, temporaryFolder } from '@cv/testing';
import { describe, expect, test } from 'vitest';
import { cv } from '../../../../tools/testing/command.js';
import { hasFfmpeg, makeVideo } from '../../../../tools/testing/video.js';

async function panning() {
  const photo = await loadAsset('astronaut.png', 3);
  const frames = Array.from({ length: 8 }, (_, i) => photo.roi([3 * i, 2 * i, 200, 160]).clone());
  return makeVideo('pan.avi', '-c:v ffv1 -pix_fmt bgr0', { frames });
}

describe.runIf(hasFfmpeg)('cv track', () => {
  test('follows points as the camera pans, and replaces those that leave', async () => {
    const out = temporaryFolder();
    const result = await cv('track', await panning(), '--points', '60', '--out', out, '--json');
    const { frames } = JSON.parse(readFileSync(join(out, 'tracks.json'), 'utf8'));
    const moves = frames[7].points.flatMap(({ id, x, y }) => {
      const start = frames[0].points.find((point) => point.id === id);
      return start ? [Math.hypot(x - start.x + 21, y - start.y + 14)] : [];
    });
    expect(moves.length).toBeGreaterThan(40);
    expect(moves.filter((error) => error < 0.3).length).toBeGreaterThan(0.9 * moves.length);
    expect(frames[5].points).toHaveLength(60);
    expect(JSON.parse(result.out)).toEqual({ frames: 8, tracks: frames[5].points.at(-1).id + 1 });
  });

  test('has nothing to follow in a blank video', async () => {
    const result = await cv(
      'track',
      makeVideo('a.avi', '', { count: 3 }),
      '--out',
      temporaryFolder(),
    );
    expect(result.out).toMatch(/^Followed 0 points through 3 frames/);
  });

  test('leaves nothing when the video is cut short, unless told to bear it', async () => {
    const [video, folder] = [await panning(), temporaryFolder()];
    writeFileSync(video, readFileSync(video).subarray(0, -20_000));
    const args = ['track', video, '--out', join(folder, 'new/out')];
    expect(await cv(...args)).toMatchObject({
      status: 1,
      error: expect.stringMatching(/truncated.*--tolerant/),
    });
    expect(readdirSync(folder)).toEqual([]);
    expect((await cv(...args, '--tolerant')).status).toBe(0);
  });
});
