import {
  appendFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  symlinkSync,
} from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { getNumThreads } from '@cv/core';
import { asset } from '@cv/testing';
import { expect, test } from 'vitest';
import { batch, workshop } from '../../../../tools/testing/batch.js';
import { cv, until } from '../../../../tools/testing/command.js';
import { main } from '../main.js';

const camera = fileURLToPath(new URL('../camera/fixtures/camera.yml', import.meta.url));
const contents = (folder) =>
  readdirSync(folder)
    .filter((name) => name !== 'cv-batch.json')
    .map((name) => readFileSync(join(folder, name), 'base64'));

test.for([
  ['align', 'box.png', '--to', () => readFileSync(asset('box_in_scene.png')), []],
  ['features', 'box.png', '--settings', () => 'threshold: 90\n', ['--detector', 'FAST']],
  ['undistort', 'left01.jpg', '--camera', () => readFileSync(camera), ['--alpha', '1']],
  [
    'detect',
    'astronaut.png',
    '--cascade',
    () => readFileSync(asset('lbpcascade_frontalface.xml')),
    ['--min-size', '30'],
  ],
])(
  '%s gives the files of the single command, goes past a bad file, and notices a changed option file',
  async ([command, name, flag, makeFile, options]) => {
    const { at, write } = workshop({ 'bad.png': 'not an image' });
    cpSync(asset(name), at('in', name));
    const file = write('shared', makeFile());
    const single = command === 'align' ? [file] : [flag, file];
    await cv(command, asset(name), ...single, ...options, '--out', at('single'));
    const run = (...args) => batch(command, ...args, flag, file, ...options, '--out', at('out'));

    const first = await run(at('in'), '--workers', '1');
    expect([first.status, first.counts]).toEqual([1, { done: 1, failed: 1, skipped: 0 }]);
    expect(first.error).toMatch(/^cv: \S+bad\.png: imread: .*\ncv: batch: 1 input failed\n$/m);
    const { output, result } = first.entries.find(({ status }) => status === 'done');
    expect(contents(output)).toEqual(contents(at('single')));
    expect(readdirSync(at('out'))).toHaveLength(1);
    expect(Object.keys(result)).toEqual(
      {
        align: ['homography', 'matches', 'inliers'],
        features: ['count'],
        undistort: ['camera_matrix'],
        detect: ['width', 'height', 'objects'],
      }[command],
    );

    const input = at('in', name);
    expect(await run(input)).toMatchObject({
      status: 0,
      entries: [{ input, status: 'skipped', output, result }],
    });
    appendFileSync(file, '\n');
    expect((await run(input)).counts).toEqual({ done: 1, failed: 0, skipped: 0 });
  },
);

test("the manual's script runs", async () => {
  const { at, write } = workshop();
  const page = readFileSync(new URL('../../../../docs/batches.md', import.meta.url), 'utf8');
  const script = write('edges.mjs', /```js\n(.*?)```/s.exec(page)[1]);
  const modules = fileURLToPath(new URL('../../node_modules', import.meta.url));
  symlinkSync(modules, at('node_modules'), 'junction');
  const { entries } = await batch('--script', script, asset('box.png'), '--out', at('out'));
  expect(entries).toMatchObject([{ status: 'done', result: { width: 324, height: 223 } }]);
  expect(readdirSync(entries[0].output)).toEqual(['cv-batch.json', 'edges.png']);
});

test('it works on one input for each core at once, and shows a bar on a screen', async () => {
  const cores = availableParallelism();
  const shop = workshop(Array.from({ length: cores }, (_, i) => `wait ${i}`));
  const threads = getNumThreads();
  const screen = Object.assign(new PassThrough(), { isTTY: true, columns: 80 });
  const out = [];
  const terminal = { out: (text) => out.push(text), error() {}, screen };
  const running = main(['batch', ...shop.args], terminal);
  await until(() => shop.started().length === cores);
  shop.release();
  expect(await running).toBe(0);
  expect(String(screen.read())).toMatch(new RegExp(`Processing [█░]{30} \\d+ of ${cores}`));
  expect(out).toEqual([`${cores} done, 0 failed, 0 skipped, in ${shop.at('out')}\n`]);
  expect(getNumThreads()).toBe(threads);
});

test.for([
  [['a.png'], 2, /give a command \(align, features, undistort, detect\) or --script/],
  [['--script', 'job.mjs'], 2, /missing required argument/],
  [['features', 'a.png', '--script', 'job.mjs'], 2, /not both/],
  [['align', 'a.png'], 2, /--to/],
  [['detect', 'a.png'], 2, /give --cascade FILE or --people/],
  [['features', 'a.png', '--workers', '0'], 2, /at least 1/],
  [['align', 'a.png', '--to', 'none.png'], 1, /none.png: no such file/],
  [['detect', 'a.png', '--cascade', asset('box.png')], 1, /box.png/],
])('%j is refused in one line, before anything is written', async ([args, status, message]) => {
  const out = workshop().at('out');
  const result = await cv('batch', ...args, '--out', out);
  expect([result.status, result.error.trimEnd().split('\n'), existsSync(out)]).toEqual([
    status,
    [expect.stringMatching(message)],
    false,
  ]);
});
