import {
  appendFileSync,
  cpSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { temporaryFolder } from '@cv/testing';
import { expect, test } from 'vitest';
import { batch, workshop } from '../../../../tools/testing/batch.js';

function copyOfFixture() {
  const root = temporaryFolder();
  cpSync(fileURLToPath(new URL('fixtures/format-1', import.meta.url)), root, { recursive: true });
  const at = (name) => join(root, name);
  const run = (...args) => batch(...args, at('photos'), '--out', at('results'));
  return { at, run, fast: ['features', '--detector', 'FAST', '--settings', at('fast.yml')] };
}

test('results of format 1 are skipped, wherever they have moved with their inputs', async () => {
  const { at, run, fast } = copyOfFixture();
  expect((await run(...fast)).entries).toMatchObject([{ status: 'skipped' }]);
  expect((await run('--script', at('size.mjs'))).entries).toMatchObject([
    { status: 'skipped', result: { size: statSync(at('photos/square.pgm')).size } },
  ]);
});

test("other options replace a command's results, and leave those of a script", async () => {
  const { at, run } = copyOfFixture();
  const [{ status, output }] = (await run('features', '--detector', 'GFTT')).entries;
  expect(status).toBe('done');
  expect(readFileSync(join(output, 'keypoints.yml'), 'utf8')).toContain('GFTT');
  expect((await run('--script', at('size.mjs'))).counts.skipped).toBe(1);
});

test('settings that lie among the results are not replaced', async () => {
  const { run, fast } = copyOfFixture();
  const settings = join((await run(...fast)).entries[0].output, 'keypoints.yml');
  const result = await run(...fast, '--settings', settings);
  expect([result.status, result.error]).toEqual([1, expect.stringContaining('copy it elsewhere')]);
});

test('a rerun redoes what has changed or is damaged, and no more', async () => {
  const texts = ['touched', 'changed', 'cut', 'removed', 'garbled', 'resaved', 'later'];
  const shop = workshop(texts);
  const { entries } = await batch(...shop.args);
  const fileOf = (text, name = 'cv-batch.json') =>
    join(entries.find(({ result }) => result === text).output, name);
  const edit = (path, change) => writeFileSync(path, change(readFileSync(path, 'utf8')));

  utimesSync(shop.at('in/0.png'), 1, 1);
  const { atime, mtime } = statSync(shop.at('in/1.png'));
  utimesSync(shop.write('in/1.png', 'CHANGED'), atime, mtime);
  writeFileSync(fileOf('cut', 'second.txt'), '');
  rmSync(fileOf('removed', 'first.txt'));
  edit(fileOf('garbled'), (text) => text.slice(0, 50));
  edit(fileOf('resaved'), (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`);
  edit(fileOf('later'), (text) => text.replace('"format": 1', '"format": 2'));
  shop.write('in/new.png', 'new');
  rmSync(shop.at('started.log'));

  const again = await batch(...shop.args);
  expect(again.counts).toEqual({ done: 5, failed: 1, skipped: 2 });
  expect(again.error).toContain('is from a later version of cv');
  expect(shop.started()).toEqual(['CHANGED', 'cut', 'garbled', 'new', 'removed']);
  edit(fileOf('resaved'), (text) => text.trim());
  expect(shop.finished()).toEqual([...texts.with(1, 'CHANGED'), 'new'].sort());
});

test('a changed script, or --force, redoes everything; a failure keeps the older results', async () => {
  const shop = workshop(['a', 'b']);
  await batch(...shop.args);
  appendFileSync(shop.script, '// edited');
  expect((await batch(...shop.args)).counts).toEqual({ done: 2, failed: 0, skipped: 0 });
  shop.write('in/1.png', 'throw');
  expect((await batch(...shop.args, '--force')).counts).toEqual({ done: 1, failed: 1, skipped: 0 });
  expect(shop.started()).toEqual(['a', 'a', 'a', 'b', 'b', 'throw']);
  expect([shop.finished(), shop.leftovers()]).toEqual([['a', 'b'], []]);
});
