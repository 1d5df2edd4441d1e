// Time passes only when a body spends it, so every figure here is exact.
import { Mat } from '@cv/core';
import { random } from '@cv/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { perfTest, runPerfTests } from '../index.js';
import { takeDeclared } from '../test/perf-test.js';

// Test files share a process, and the README's example declares cases that it does not run.
beforeAll(() => void takeDeclared());

async function sample(body, options = {}) {
  let now = 0;
  const spend = (milliseconds) => {
    now += milliseconds;
  };
  perfTest('case', async (t) => {
    await body(t, spend);
    t.sanityCheckNothing();
  });
  const { results, failures } = await runPerfTests({ clock: () => now, ...options });
  return { ...results[0], error: failures[0]?.error, elapsed: now };
}

describe('cycle', () => {
  test('reports the time of a call, and the throughput of the declared arrays', async () => {
    const result = await sample((t, spend) => {
      t.declare.in(Mat.zeros([100, 100]), new Float32Array(500)).out(Mat.zeros([10, 800]));
      t.cycle(() => spend(5));
    });
    expect(result).toMatchObject({
      min: 5,
      median: 5,
      mean: 5,
      deviation: 0,
      batch: 1,
      bytesIn: 12_000,
      bytesOut: 8000,
    });
    expect(result.throughput).toEqual({ callsPerSecond: 200, bytesPerSecond: 4e6 });
  });

  test("gives the last call's result", async () => {
    let [calls, result] = [0, 0];
    await sample((t, spend) => {
      result = t.cycle(() => spend(2) ?? ++calls);
    });
    expect(result).toBe(calls);
    expect(calls).toBeGreaterThan(1);
  });

  test('leaves out the slow calls before the JIT is warm', async () => {
    let calls = 0;
    const { times } = await sample((t, spend) => t.cycle(8, () => spend(++calls < 5 ? 20 : 2)));
    expect(times).toEqual(Array(8).fill(2));
  });

  test('batches short calls, even after a first call that was slow', async () => {
    for (const first of [1 / 1024, 200]) {
      let calls = 0;
      const result = await sample((t, spend) => t.cycle(() => spend(calls++ ? 1 / 1024 : first)));
      expect(result).toMatchObject({ median: 1 / 1024, batch: 1024 });
    }
  });

  test('measures a call that is shorter than a tick of the clock', async () => {
    let calls = 0;
    const { median, elapsed } = await sample((t, spend) =>
      t.cycle(() => spend(++calls % 50 ? 0 : 0.05)),
    );
    expect(median).toBeCloseTo(0.001, 4);
    expect(elapsed).toBeLessThan(3100);
  });

  test('rejects outliers', async () => {
    let calls = 0;
    const result = await sample((t, spend) => t.cycle(50, () => spend(++calls % 10 ? 2 : 40)));
    expect(result).toMatchObject({ samples: 50, outliers: 5, mean: 2 });
  });

  test('stops early once stable, and otherwise at the limit of 3 s', async () => {
    const steady = await sample((t, spend) => t.cycle(() => spend(5)));
    expect(steady.elapsed).toBeGreaterThanOrEqual(600);
    expect(steady.elapsed).toBeLessThan(660);
    const next = random();
    const { elapsed } = await sample((t, spend) => t.cycle(() => spend(5 + 10 * next())));
    expect(elapsed).toBeGreaterThanOrEqual(3000);
    expect(elapsed).toBeLessThan(3015);
  });

  test('the time limit cuts the iterations short, but no call', async () => {
    const limited = (milliseconds, options) =>
      sample((t, spend) => {
        t.declare.time(0.5).iterations(100);
        t.cycle(() => spend(milliseconds));
      }, options);
    expect(await limited(100)).toMatchObject({ samples: 4, elapsed: 500 });
    expect(await limited(900)).toMatchObject({ samples: 1, median: 900, elapsed: 900 });
    expect(await limited(900, { minSamples: 3 })).toMatchObject({ samples: 3, elapsed: 3600 });
  });

  test('awaits an asynchronous body', async () => {
    let value;
    const result = await sample(async (t, spend) => {
      value = await t.cycle(async () => {
        await null;
        spend(3);
        return 'done';
      });
    });
    expect([value, result.median]).toEqual(['done', 3]);
  });
});

test('a manual loop times only its spans, and never batches', async () => {
  const { times, batch } = await sample((t, spend) => {
    t.declare.iterations(6);
    while (t.next()) {
      for (const span of [0.125, 0.25]) {
        spend(7);
        t.startTimer();
        spend(span);
        t.stopTimer();
      }
    }
  });
  expect([times, batch]).toEqual([Array(6).fill(0.375), 1]);
});

describe('peers', () => {
  const loops = {
    cycle: (t, body) => t.cycle(body),
    'an asynchronous cycle': (t, body) => t.cycle(async () => body()),
    'a manual loop': (t, body) => {
      while (t.next()) {
        t.startTimer();
        body();
        t.stopTimer();
      }
    },
  };

  test.for(Object.keys(loops))('take turns with %s, and the fastest rival counts', async (loop) => {
    let order = '';
    const { peers, ratio } = await sample((t, spend) => {
      const side = (letter, milliseconds) => () => {
        order += letter;
        spend(milliseconds);
      };
      t.declare.iterations(4);
      t.peer('slow', side('s', 8)).peer('copy', side('c', 1), { yardstick: true, scale: 1.5 });
      t.peer('remote', { time: (calls) => side('r', 0)() ?? spend(6 * calls) ?? 6 * calls });
      return loops[loop](t, side('o', 2));
    });
    expect(peers.map((peer) => [peer.name, peer.samples, peer.ratio])).toEqual([
      ['slow', 4, 4],
      ['copy', 4, 0.75],
      ['remote', 4, 3],
    ]);
    expect(ratio).toBe(3);
    // Each turn has one untimed call, and the order reverses.
    expect(order).toMatch(/(oossccroorccss){2}$/);
  });

  test('a machine that slows down leaves the ratio alone', async () => {
    let load = 1;
    const { ratio } = await sample((t, spend) => {
      const side = (milliseconds) => () => {
        load *= 1.002;
        spend(milliseconds * load);
      };
      t.peer('rival', side(4)).cycle(side(2));
    });
    expect(load).toBeGreaterThan(2);
    expect(ratio).toBeCloseTo(2, 1);
  });
});

test.for([
  ['took no samples', () => {}],
  ['samples only once', (t, spend) => [1, 2].map(() => t.cycle(() => spend(9)))],
  ['`await` missing', (t, spend) => void t.cycle(async () => spend(9))],
  ['left its loop early', (t) => t.next()],
  ['each iteration must call startTimer', (t) => t.next() && t.next()],
  ['already running', (t) => t.next() && (t.startTimer() ?? t.startTimer())],
  ['is not running', (t) => t.next() && t.stopTimer()],
  ['only inside', (t) => t.startTimer()],
  ['named before sampling', (t) => t.next() && t.peer('late', () => {})],
  ['no other peer has', (t) => t.peer('a', Date.now).peer('a', Date.now)],
  ['needs an asynchronous cycle', (t, spend) => t.peer('a', async () => {}).cycle(() => spend(9))],
  ['count must be an integer of at least 1', (t) => t.cycle(0, () => {})],
  ['seconds must be a finite number above 0', (t) => t.declare.time(Number.NaN)],
])('misuse is named: %s', async ([text, body]) => {
  expect((await sample(body)).error).toContain(text);
});
