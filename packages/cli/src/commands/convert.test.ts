import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringifyStorage } from '@cv/persistence';
import { noise, temporaryFolder } from '@cv/testing';
import { expect, test } from 'vitest';
import { cv } from '../../../../tools/testing/command.js';

function folderWith(text) {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'in.yml'), text);
  return (name) => join(folder, name);
}

test('goes through every format and back without a change', async () => {
  const values = stringifyStorage({ K: noise([3, 3], 6), 'Camera.name': '12', on: true });
  const text = `${values}model: !!opencv-ml-svm\n   C: 1.0\n   counts: [ 1, 2.0 ]\n`;
  const path = folderWith(text);
  const done = { status: 0, out: '', error: '' };
  expect(await cv('convert', path('in.yml'), path('a.xml.gz'))).toEqual(done);
  expect(await cv('convert', path('a.xml.gz'), path('b.json'), '--base64')).toEqual(done);
  expect(readFileSync(path('b.json'), 'utf8')).toContain('"$base64$');
  expect(await cv('convert', path('b.json'), path('c.yaml'))).toEqual(done);
  expect(readFileSync(path('c.yaml'), 'utf8')).toBe(text);
});

test('reads a code page that is named', async () => {
  const path = folderWith(Buffer.from('a: \xeb\xe5\xe2', 'latin1'));
  const flags = ['--encoding', 'windows-1251'];
  await cv('convert', path('in.yml'), path('out.json'), ...flags);
  expect(JSON.parse(readFileSync(path('out.json'), 'utf8'))).toEqual({ a: 'лев' });
  expect((await cv('show', path('in.yml'), ...flags)).out).toBe('a: "лев"\n');
});

test('joins streams, and warns of a repeated key', async () => {
  const path = folderWith('a: 1\na: 2\n---\nb: 3');
  const { status, error } = await cv('convert', path('in.yml'), path('out.json'));
  expect([status, error]).toEqual([
    0,
    expect.stringContaining('repeats the key a; the first is kept'),
  ]);
  expect(JSON.parse(readFileSync(path('out.json'), 'utf8'))).toEqual({ a: 1, b: 3 });
});

test.each([
  ['a: [1', 'out.xml', 'in.yml:1:6: expected'],
  ['a: 1\nK: { rows: 2, cols: 2, data: [1] }', 'out.xml', 'in.yml:2:31: this matrix is declared'],
  ['- 1', 'out.xml', 'is a list'],
  ['a: 1\n---\na: 2', 'out.xml', 'cannot be joined'],
  ['a: 1', 'out.png', 'must end in .xml'],
  ['a: 1', 'in.yml', 'is the input'],
  ['a: 1', 'no/out.xml', 'no such file or folder'],
])('fails on %j to %s, and writes nothing', async (text, name, message) => {
  const path = folderWith(text);
  const { status, error } = await cv('convert', path('in.yml'), path(name));
  expect([status, error]).toEqual([1, expect.stringContaining(message)]);
  expect([readdirSync(path('')), readFileSync(path('in.yml'), 'utf8')]).toEqual([['in.yml'], text]);
});
