import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CvError } from '@cv/core';
import { temporaryFolder } from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { renderReport } from '../report/report.js';
import { readRun } from './read-run.js';

const text = readFileSync(new URL('fixtures/version-1.json', import.meta.url), 'utf8');

function read(contents, path = join(temporaryFolder(), 'run.json')) {
  writeFileSync(path, contents);
  return readRun('test', path);
}

test('a run of the first release opens, however it was saved again', () => {
  const utf16 = (contents) => Buffer.from(contents, 'utf16le');
  const saved = [
    text,
    `\ufeff${text.replaceAll('\n', '\r\n')}`,
    utf16(text),
    utf16(`\ufeff${text}`),
    utf16(`\ufeff${text}`).swap16(),
  ];
  for (const contents of saved) expect(read(contents)).toEqual(JSON.parse(text));
});

test.for([
  [text.slice(0, 99), 'JSON'],
  ['null', 'it is not an object'],
  ['{ "name": "a package" }', 'results is not a list'],
  [text.replace('"median": 2', '"median": "2"'), 'results[0].median is not a time'],
  [text.replace('"version": 1', '"version": 2'), 'a later release'],
])('another file is refused, with the cause (%#)', ([contents, cause]) => {
  expect(() => read(contents)).toThrowCvError('BAD_FILE', cause);
});

test('a run with any one value replaced is refused, or makes a report', () => {
  const path = join(temporaryFolder(), 'run.json');
  let count = 0;
  JSON.parse(text, () => ++count);
  const property = fc.property(fc.nat(count - 1), fc.jsonValue({ maxDepth: 1 }), (index, other) => {
    let seen = 0;
    const damaged = JSON.parse(text, (_, value) => (seen++ === index ? other : value));
    let run;
    try {
      run = read(JSON.stringify(damaged), path);
    } catch (error) {
      return error instanceof CvError;
    }
    return !renderReport([
      { label: 'a', run },
      { label: 'b', run },
    ]).includes('NaN');
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});
