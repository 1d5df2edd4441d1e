import { mkdirSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { batch, jsonLines, workshop } from '../../../../tools/testing/batch.js';
import { startCv, until } from '../../../../tools/testing/command.js';

const texts = ['a', 'b', 'c', 'wait 1', 'wait 2', 'y', 'z'];

/** Stops a run while both its threads have written half of their results. */
async function stopMidway(signal) {
  const shop = workshop(texts);
  const run = startCv(['batch', ...shop.args, '--workers', '2', '--json']);
  await until(() => shop.started().filter((text) => text.startsWith('wait')).length === 2);
  expect(await run.stop(signal)).toBe(signal);
  const finished = shop.finished();
  expect(finished).toEqual(shop.started().filter((text) => !text.startsWith('wait')));
  expect(finished).not.toEqual([]);
  return { shop, run, finished };
}

async function expectToResume(shop, { length: skipped }) {
  shop.release();
  const { counts } = await batch(...shop.args);
  expect(counts).toEqual({ done: texts.length - skipped, failed: 0, skipped });
  expect([shop.finished(), shop.leftovers()]).toEqual([texts, []]);
  expect(shop.started()).toEqual([...texts, 'wait 1', 'wait 2'].sort());
}

test('killing the command loses and duplicates nothing, and the next run tidies up', async () => {
  const { shop, finished } = await stopMidway('SIGKILL');
  expect(shop.leftovers()).toHaveLength(1);
  await expectToResume(shop, finished);
});

test.runIf(process.platform !== 'win32')('Ctrl-C tidies up, and prints the counts', async () => {
  const { shop, run, finished } = await stopMidway('SIGINT');
  expect(shop.leftovers()).toEqual([]);
  expect(run.error).toContain('interrupted');
  expect(jsonLines(run.out).at(-1)).toEqual({ done: finished.length, failed: 0, skipped: 0 });
  await expectToResume(shop, finished);
});

test('two runs at once on one folder both succeed, and leave one whole result each', async () => {
  const many = Array.from({ length: 40 }, (_, i) => `wait ${i}`);
  const shop = workshop(many);
  const runs = [1, 2].map(() => startCv(['batch', ...shop.args, '--workers', '1', '--force']));
  await until(() => shop.started().length === 2);
  shop.release();
  expect(await Promise.all(runs.map(({ ended }) => ended))).toEqual([0, 0]);
  expect([shop.finished(), shop.leftovers()]).toEqual([many.sort(), []]);
});

test("another machine's scratch folder is removed only when it is old", async () => {
  const shop = workshop(['a']);
  const [fresh, old] = ['.cv-batch-00000000-1-0000000a', '.cv-batch-00000000-1-0000000b'];
  for (const name of [fresh, old]) mkdirSync(shop.at('out', name), { recursive: true });
  utimesSync(shop.at('out', old), 1, 1);
  await batch(...shop.args);
  expect(shop.leftovers()).toEqual([fresh]);
});

test('an output folder that cannot be made is one error', async () => {
  const shop = workshop(['a']);
  shop.write('out', '');
  expect(await batch(...shop.args)).toMatchObject({
    status: 1,
    error: expect.stringMatching(/^cv: batch: cannot write to .*: a file is in the way\n$/),
  });
});
