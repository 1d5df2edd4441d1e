import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, relative } from 'node:path';
import { expect, test } from 'vitest';
import { batch, jsonLines, workshop } from '../../../../tools/testing/batch.js';
import { startCv } from '../../../../tools/testing/command.js';
import { findInputs } from './inputs.js';

const isUnix = process.platform !== 'win32';
const blank = (...names) => Object.fromEntries(names.map((name) => [name, '']));

function find({ at }, ...args) {
  return findInputs(
    args.map((name) => at(name)),
    at('out'),
  ).map(({ path, error }) => error ?? relative(at('in'), path).replaceAll('\\', '/'));
}

test('a folder gives its images at any depth, and a glob or a name gives any file, each once', () => {
  const shop = workshop(
    blank('a.png', 'B.JPG', 'c.txt', '._a.png', 'x/d.tif', '.git/e.png', '[1].png'),
  );
  expect(find(shop, 'in')).toEqual(['B.JPG', '[1].png', 'a.png', 'x/d.tif']);
  expect(find(shop, 'in/**/*.{txt,tif}')).toEqual(['c.txt', 'x/d.tif']);
  expect(find(shop, 'in/[1].png', 'in/c.txt')).toEqual(['[1].png', 'c.txt']);
  expect(find(shop, 'in/x', 'in/x/d.tif', 'in/x/*', 'in/x')).toEqual(['x/d.tif']);
});

test('an argument that gives nothing is reported', () => {
  expect(find(workshop(blank('c.txt')), 'in', 'in/*.png', 'none/a.png')).toEqual([
    'batch: this folder holds no images',
    'batch: no file matches this pattern',
    expect.stringMatching(/a\.png: no such file or folder$/),
  ]);
});

test.runIf(isUnix)('links are followed, but not in circles', () => {
  const shop = workshop(blank('a.png', 'x/b.png', '../far/c.png'));
  const links = {
    'in/self': '.',
    'in/x/up': '..',
    'in/y': 'x',
    'in/z': '../far',
    'in/knot': 'knot',
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, shop.at(name));
  for (const argument of ['in', 'in/**/*.png'])
    expect(find(shop, argument).sort()).toEqual(['../far/c.png', 'a.png', 'x/b.png']);
});

test.runIf(isUnix)('odd and equal names each get their own results', async () => {
  const long = 'é'.repeat(125);
  const names = ['a/x.png', 'b/x.png', 'a/x.jpg', '-dash.png', 'two words.png', '写真 🙂.png'];
  names.push('line\nbreak.png', 'a:b.png', 'a?b.png', `${long}1.png`, `${long}2.png`);
  const shop = workshop(Object.fromEntries(names.map((name) => [name, `${names.indexOf(name)}`])));
  const args = ['batch', '--json', '--script', shop.script, '--out', '../out', '--', ...names];
  const run = startCv(args, { cwd: shop.at('in') });
  expect(await run.ended, run.error).toBe(0);
  const entries = jsonLines(run.out);
  expect(entries.pop()).toEqual({ done: names.length, failed: 0, skipped: 0 });
  for (const { input, output } of entries) {
    expect(readFileSync(shop.at('in', output, 'second.txt'), 'utf8')).toBe(
      `${names.indexOf(input)}`,
    );
    expect(basename(output)).toMatch(/^[^-.][^\n:?]*-[\da-f]{16}$/);
    expect(Buffer.byteLength(basename(output))).toBeLessThanOrEqual(143);
  }
});

test.runIf(isUnix)('a broken link, a missing file and a device fail alone', async () => {
  const shop = workshop(['fine']);
  symlinkSync('nowhere', shop.at('in/broken.png'));
  const { counts, error } = await batch(...shop.args, shop.at('none.png'), '/dev/null');
  expect(counts).toEqual({ done: 1, failed: 3, skipped: 0 });
  expect(error).toMatch(/broken\.png: no such file/);
  expect(error).toMatch(/null: it is not a regular file/);
});

test.for(['in/out', 'in'])('results in %s are not taken for inputs', async (out) => {
  const { at, write } = workshop({ 'a.png': 'a' });
  const copy = `import { cpSync } from 'node:fs';
    export default ({ input, out }) => cpSync(input, out + '/copy.png');`;
  const script = ['--script', write('copy.mjs', copy), '--out', at(out)];
  const [{ output }] = (await batch(...script, at('in'))).entries;
  // The last two are what a shell makes of `in/*` and `in/**/*.png`.
  const again = await batch(...script, at('in'), at('in/**/*.png'), at(out), `${output}/copy.png`);
  expect(again.counts).toEqual({ done: 0, failed: 0, skipped: 1 });

  // Another batch takes them only if it is given their folder.
  mkdirSync(at('out'));
  expect(find({ at }, out)).toContainEqual(expect.stringMatching(/copy\.png$/));
  expect(find({ at }, '.')).toEqual(['a.png']);
});
