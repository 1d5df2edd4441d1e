import { random } from '@cv/testing';
import { expect, test } from 'vitest';
import { compareRuns } from '../index.js';
import { summarize } from '../statistics/summary.js';

/** A case whose samples have a long tail, as on a busy machine. */
function result(name, time, { seed = 1, samples = 60, noise = 0.05, file = 'a.perf.ts' } = {}) {
  const next = random(seed);
  const times = Array.from({ length: samples }, () => time * (1 - noise * Math.log(1 - next())));
  return { name, params: [], file, ...summarize(times) };
}

const run = (results, failures = []) => ({ results, failures });
const judge = (before, after, options) => compareRuns(run([before]), run([after]), options)[0];
const seeds = Array.from({ length: 200 }, (_, i) => 1000 * (i + 1));

test.for([
  [1.2, 'slower'],
  [1, 'same'],
  [1 / 1.2, 'faster'],
])(
  'a factor of %f is always %s, and its interval holds it 95 times in 100',
  ([factor, verdict]) => {
    const found = seeds.map((seed) =>
      judge(result('a', 5, { seed }), result('a', 5 * factor, { seed: seed + 1 })),
    );
    expect(new Set(found.map((one) => one.verdict))).toEqual(new Set([verdict]));
    const covered = found.filter(({ interval: [low, high] }) => low <= factor && factor <= high);
    expect(covered.length / seeds.length).toBeGreaterThan(0.9);
    expect(covered.length / seeds.length).toBeLessThan(0.995);
  },
);

test('noise, a busier machine or too few samples make no regression', () => {
  const noisy = (seed) => result('a', 5, { seed, samples: 8, noise: 0.5 });
  const alarms = seeds.filter((seed) => judge(noisy(seed), noisy(seed + 1)).verdict === 'slower');
  expect(alarms.length / seeds.length).toBeLessThan(0.025);
  expect(judge(result('a', 5), result('a', 5, { samples: 500, noise: 0.4 })).verdict).toBe(
    'uncertain',
  );
  expect(judge(result('a', 5), result('a', 9, { samples: 2 })).verdict).toBe('uncertain');
});

test('several runs of each side tell a slowdown from a machine that varies', () => {
  const runs = (...times) => times.map((time) => run([result('a', time, { noise: 0 })]));
  expect(compareRuns(runs(5, 7, 6), runs(8, 6, 7))[0].verdict).toBe('uncertain');
  // The logarithms have a deviation of 0.01, and Student's t for 4 degrees of freedom is 2.776.
  const around = (time) => runs(...[-0.01, 0, 0.01].map((offset) => time * Math.exp(offset)));
  const [{ verdict, interval }] = compareRuns(around(5), around(6));
  expect(verdict).toBe('slower');
  expect(interval[1]).toBeCloseTo(1.2 * Math.exp(2.776 * 0.01 * Math.sqrt(2 / 3)), 4);
});

test('the threshold says what matters', () => {
  const [before, after] = [result('a', 5, { noise: 0.001 }), result('a', 5.2, { noise: 0.001 })];
  expect(judge(before, after).verdict).toBe('same');
  expect(judge(before, after, { threshold: 0.02 }).verdict).toBe('slower');
});

test('cases pair by title, and by file where titles repeat', () => {
  const twins = (time) => [result('twin', 1), result('twin', time, { file: 'b.perf.ts' })];
  const older = run([result('moved', 1), result('gone', 1), result('broken', 1), ...twins(1)]);
  const newer = run(
    [result('moved', 1, { file: 'c.perf.ts' }), result('new', 1), ...twins(2)],
    [{ name: 'broken', params: [], error: 'no' }],
  );
  expect(
    Object.fromEntries(compareRuns(older, newer).map(({ title, verdict }) => [title, verdict])),
  ).toEqual({
    moved: 'same',
    new: 'added',
    gone: 'removed',
    broken: 'failed',
    'a.perf.ts: twin': 'same',
    'b.perf.ts: twin': 'slower',
  });
});
