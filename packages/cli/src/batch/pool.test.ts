import { appendFileSync, existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { batch, jsonLines, workshop } from '../../../../tools/testing/batch.js';
import { startCv, until } from '../../../../tools/testing/command.js';

const errorsOf = (entries) => entries.flatMap(({ error }) => error ?? []);

test('a script that throws or exits fails for that input alone, and leaves nothing', async () => {
  const shop = workshop([
    'throw',
    'throw text',
    'exit',
    'throw elsewhere',
    'bigint',
    'record',
    'z',
  ]);
  const { status, counts, entries } = await batch(...shop.args, '--workers', '1');
  expect([status, counts]).toEqual([1, { done: 1, failed: 6, skipped: 0 }]);
  expect(errorsOf(entries.sort((a, b) => a.input.localeCompare(b.input)))).toEqual([
    'no good',
    "'plain text'",
    'batch: its thread ended: worker exited with code: 3',
    'batch: its thread ended: astray',
    expect.stringContaining("the script's result is not JSON"),
    'batch: a script may not write cv-batch.json',
  ]);
  expect([shop.finished(), shop.leftovers()]).toEqual([['z'], []]);
});

test('a script that hangs is stopped at the timeout, and its thread is replaced', async () => {
  const shop = workshop(['spin', 'never']);
  const { entries } = await batch(...shop.args, '--workers', '1', '--timeout', '0.5');
  expect(errorsOf(entries)).toEqual(['batch: stopped after 0.5 s', 'batch: stopped after 0.5 s']);
  expect([shop.finished(), shop.leftovers()]).toEqual([[], []]);
});

test.for([
  ['export default (', /cannot load .*job\.mjs: Unexpected end/],
  ["import 'no-such-package';", /cannot load .*job\.mjs: Cannot find package 'no-such-package'/],
  ['export const job = () => {};', /job\.mjs must export a function/],
  ['process.exit(0);', /job\.mjs: .*exited/],
])('the script `%s` is refused once', async ([source, message]) => {
  const shop = workshop(['a', 'b']);
  shop.write('job.mjs', source);
  const { status, error } = await batch(...shop.args);
  expect([status, error.trimEnd().split('\n'), existsSync(shop.at('out'))]).toEqual([
    1,
    [expect.stringMatching(message)],
    false,
  ]);
});

test('a thread does not load a script that was edited during the run', async () => {
  const shop = workshop(['wait and exit', 'wait and exit']);
  const running = batch(...shop.args, '--workers', '1');
  await until(() => shop.started().length > 0);
  appendFileSync(shop.script, '// edited');
  shop.release();
  expect(errorsOf((await running).entries).at(-1)).toMatch(/job\.mjs has changed since/);
});

test('what a script prints stays out of the JSON', async () => {
  const run = startCv(['batch', ...workshop(['print']).args, '--json']);
  expect([await run.ended, run.error]).toEqual([0, expect.stringContaining('chatter\n')]);
  expect(jsonLines(run.out)).toMatchObject([{ result: 'print' }, { done: 1 }]);
});
