import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Mat } from '@cv/core';
import { imread, imwrite } from '@cv/imgcodecs';
import { FileStorage } from '@cv/persistence';
import { asset, loadAsset, opencv, temporaryFolder } from '@cv/testing';
import { expect, test } from 'vitest';
import { cv } from '../../../../tools/testing/command.js';

const box = asset('box.png');

test("writes a picture, and OpenCV's keypoints in a file that it reads", async () => {
  const out = temporaryFolder();
  const settings = join(temporaryFolder(), 'fast.yml');
  writeFileSync(settings, 'threshold: 110\n');
  const result = await cv(
    'features',
    box,
    '--detector',
    'FAST',
    '--settings',
    settings,
    '--out',
    out,
    '--json',
  );
  expect([result.status, result.error]).toEqual([0, '']);
  expect(readdirSync(out)).toEqual(['keypoints.png', 'keypoints.yml']);
  expect((await imread(join(out, 'keypoints.png'))).shape).toEqual([223, 324]);
  const [stored, keypoints] = opencv`
storage = cv2.FileStorage(${readFileSync(join(out, 'keypoints.yml'), 'utf8')}, cv2.FILE_STORAGE_MEMORY)
detector = cv2.FastFeatureDetector_create()
detector.read(storage.getNode('settings'))
items = lambda node: [node.at(i) for i in range(node.size())]
[[value.real() for value in items(item)] for item in items(storage.getNode('keypoints'))], detector.detect(${await loadAsset('box.png')})`;
  expect(keypoints.length).toBeGreaterThan(10);
  expect(JSON.parse(result.out)).toEqual({ detector: 'FAST', count: keypoints.length, keypoints });
  expect(stored).toEqual(keypoints.map(({ pt, response }) => [pt.x, pt.y, 7, -1, response, 0, -1]));

  const again = await cv(
    'features',
    box,
    '--detector',
    'FAST',
    '--settings',
    join(out, 'keypoints.yml'),
    '--out',
    temporaryFolder(),
  );
  expect(again.out).toContain(`Found ${keypoints.length} FAST keypoints`);
});

test('a blank image gives an empty list', async () => {
  const out = temporaryFolder();
  await imwrite(join(out, 'blank.png'), Mat.zeros([40, 40]));
  const result = await cv(
    'features',
    join(out, 'blank.png'),
    '--detector',
    'pyramidstar',
    '--out',
    out,
  );
  expect(result.out).toContain('Found 0 PyramidSTAR keypoints');
  expect(new FileStorage(join(out, 'keypoints.yml')).get('keypoints').keypoints()).toEqual([]);
});

test.for([
  [[box, '--detector', 'BRISK'], 2, /It must be FAST, STAR/],
  [['missing.png'], 1, /missing\.png: no such file/],
  [[box, '--settings', box], 1, /box\.png/],
])('fails in one line, and writes nothing, for %j', async ([given, status, message]) => {
  const out = join(temporaryFolder(), 'out');
  const result = await cv('features', ...given, '--out', out);
  expect([result.status, result.out, existsSync(out)]).toEqual([status, '', false]);
  expect(result.error).toMatch(message);
});
