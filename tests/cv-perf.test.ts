// The built `cv-perf` command, in a project of a user's.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { temporaryFolder } from '@cv/testing';
import { expect, test } from 'vitest';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

function project(files) {
  const folder = temporaryFolder();
  symlinkSync(here('node_modules'), join(folder, 'node_modules'), 'junction');
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return {
    cvPerf: (line, env = {}) =>
      spawnSync(process.execPath, [here('../packages/perf/bin/cv-perf.js'), ...line.split(' ')], {
        cwd: folder,
        env: { ...process.env, ...env },
        encoding: 'utf8',
      }),
    read: (name) => readFileSync(join(folder, name), 'utf8'),
  };
}

const TYPED = `
  import { Mat } from '@cv/core';
  import { perfTest, values } from '@cv/perf';
  import { level } from './level.js';
  perfTest('fill', values(2, 3), (t, side: number) => {
    const filled: Mat = t.cycle(3, () => Mat.zeros([side, side]).set(1, 0, level));
    t.sanityCheck({ filled });
  });`;

test.for(['module', 'commonjs'])('records and checks a TypeScript test in a %s package', (type) => {
  const { cvPerf, read } = project({
    'package.json': JSON.stringify({ type }),
    'level.ts': 'export const level: number = Number(process.env.LEVEL ?? 7);',
    'fill.perf.ts': TYPED,
  });
  const recorded = cvPerf('run . --time 0.05 --record --json out.json --backend wasm');
  expect(recorded.stdout).toMatch(/fill \(3\) .*calls\/s\n\n2 passed, 0 failed/);
  expect(recorded.stderr).toContain('[2/2] fill (3)');
  expect(recorded.status).toBe(0);
  expect(JSON.parse(read('out.json'))).toMatchObject({
    machine: { backend: 'wasm', threads: 1 },
    results: ['2', '3'].map((side) => ({
      name: 'fill',
      params: [side],
      median: expect.any(Number),
    })),
  });
  expect(read('fill.perf.baseline.yml')).toContain('fill (2)');

  const changed = cvPerf('run fill.perf.ts --time 0.05 --filter (3)', { LEVEL: '8' });
  expect(changed.stdout).toMatch(/filled at row 1, column 0 is 8, expected 7\n.*fill.perf.ts:7/);
  expect(changed.stdout).toContain('0 passed, 1 failed');
  expect(changed.status).toBe(1);
});

test("the README's test passes", () => {
  const [, code] = /```ts\n(.*?)```/s.exec(
    readFileSync(here('../packages/perf/README.md'), 'utf8'),
  );
  const { cvPerf } = project({ 'add.perf.ts': code });
  expect(cvPerf('run add.perf.ts --record --filter 127x61,').stdout).toContain(
    '2 passed, 0 failed',
  );
});

test('whatever goes wrong in one test or file, the rest run', () => {
  const { cvPerf, read } = project({
    'a.perf.mjs': 'throw new Error("does not load")',
    'b.perf.mjs': `
      import { writeFileSync } from 'node:fs';
      import { perfTest, tempfile } from '@cv/perf';
      const fine = (t) => { t.cycle(() => {}); t.sanityCheckNothing(); };
      perfTest('throws', (t) => t.cycle(() => { throw new Error('boom'); }));
      perfTest('unchecked', (t) => t.cycle(() => {}));
      perfTest('unrecorded', (t) => t.sanityCheck({ x: t.cycle(() => 1) }));
      perfTest('stalls', [1, 2], () => new Promise(() => {}));
      perfTest('callback', () => new Promise(() => setTimeout(() => { throw new Error('late'); })));
      perfTest('unhandled', (t) => { Promise.reject(new Error('dropped')); fine(t); });
      perfTest('twice', [1, 1], fine);
      perfTest('untidy', (t) => {
        const path = tempfile();
        writeFileSync(path, '');
        writeFileSync('path.txt', path);
        setInterval(() => {}, 1000);
        fine(t);
      });`,
  });
  expect(cvPerf('run . --time 0.01 --json out.json').status).toBe(1);
  const { results, failures } = JSON.parse(read('out.json'));
  expect(results.map(({ name }) => name)).toEqual(['twice', 'untidy']);
  const causes = [
    'does not load',
    'boom',
    'no sanity check',
    'no baseline',
    'nothing will settle',
    'nothing will settle',
    'late',
    'dropped',
    'two cases',
  ];
  expect(failures.map(({ error }) => error)).toEqual(
    causes.map((cause) => expect.stringContaining(cause)),
  );
  expect(existsSync(read('path.txt'))).toBe(false);
});

test('compare and report, and their exit codes', () => {
  const run = JSON.parse(
    readFileSync(here('../packages/perf/src/run/fixtures/version-1.json'), 'utf8'),
  );
  const [result] = run.results;
  const taking = (time) =>
    JSON.stringify({
      ...run,
      failures: [],
      results: [{ ...result, min: time, median: time, times: [time, time, time] }],
    });
  const { cvPerf, read } = project({ 'old.json': taking(2), 'new.json': taking(2.4) });
  expect(cvPerf('compare old.json new.json')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/\+20.0%.*slower/),
  });
  expect(cvPerf('compare . new.json').stdout).toContain('2.19 ms');
  expect(cvPerf('compare old.json new.json --threshold 25').status).toBe(0);
  expect(cvPerf('compare old.json none.json')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot read none.json'),
  });
  expect(cvPerf('report old.json new.json').status).toBe(0);
  expect(read('report.html')).toContain('From old to new');
});
