import { sum } from '@cv/core';
import { ORB } from '@cv/features2d';
import { INTER_LINEAR_EXACT, resize } from '@cv/imgproc';
import { CascadeClassifier } from '@cv/objdetect';
import { asset, loadAsset } from '@cv/testing';
import { describe, expect, test } from 'vitest';
import { bundlers, hasBrowser, open } from './harness.js';

async function run(bundler, script) {
  const { tab, problems, codeBytes } = await open(await bundlers[bundler](script));
  const outcome = await tab.evaluate(() => globalThis.outcome);
  expect(problems).toEqual([]);
  return { outcome, kilobytes: codeBytes() / 1000 };
}

describe.runIf(hasBrowser).for(Object.keys(bundlers))('bundled by %s', (bundler) => {
  test('every package gives what it does in Node, on the main thread and in a worker', async () => {
    const image = await loadAsset('astronaut.png', 3);
    const expected = {
      build: 'Backends: wasm',
      sum: sum(resize(image, [64, 64], { interpolation: INTER_LINEAR_EXACT })),
      differences: [0, 0, 0, 0],
      keypoints: new ORB().detect(image).length,
      shift: expect.closeTo(5, 9),
      faces: CascadeClassifier.load(asset('lbpcascade_frontalface.xml')).detectMultiScale(image),
      tracked: [expect.closeTo(105, 1), expect.closeTo(50, 1)],
      labels: [1, 0],
      failures: ['CvError BAD_FILE', 'CvError UNSUPPORTED'],
    };
    expect((await run(bundler, 'everything.js')).outcome).toEqual([expected, expected]);
  });

  test('resize alone is a download of under 150 KB', async ({ annotate }) => {
    const { outcome, kilobytes } = await run(bundler, 'resize.js');
    await annotate(`${kilobytes} KB`);
    expect(outcome).toEqual([[0, 25, 75, 100]]);
    expect(kilobytes).toBeLessThan(150);
  });

  test('the align pipeline is a download of under 500 KB', async ({ annotate }) => {
    const { outcome, kilobytes } = await run(bundler, 'align.js');
    await annotate(`${kilobytes} KB`);
    expect(outcome).toEqual([384, 512]);
    expect(kilobytes).toBeLessThan(500);
  });
});
