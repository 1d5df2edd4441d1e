import { PassThrough } from 'node:stream';
import { afterEach, expect, test, vi } from 'vitest';
import { withProgress } from './progress.js';

afterEach(() => vi.useRealTimers());

test('a log gets a line every three seconds', async () => {
  vi.useFakeTimers();
  const lines = [];
  const result = await withProgress({ error: (line) => lines.push(line) }, 'Reading', (report) => {
    for (let second = 1; second <= 7; second++) {
      vi.advanceTimersByTime(1000);
      report(second, second < 5 ? undefined : 7);
    }
    return 'done';
  });
  expect([result, lines]).toEqual(['done', ['Reading 3\n', 'Reading 6 of 7\n']]);
});

test('a screen gets a bar, which is cleared even if the job fails', async () => {
  vi.useFakeTimers();
  const screen = Object.assign(new PassThrough(), { isTTY: true, columns: 80 });
  const job = withProgress({ screen }, 'Training', (report) => {
    vi.advanceTimersByTime(1000);
    report(1, 2);
    throw new Error('no memory');
  });
  await expect(job).rejects.toThrow('no memory');
  const shown = String(screen.read());
  expect(shown).toContain(`Training ${'█'.repeat(15)}${'░'.repeat(15)} 1 of 2`);
  expect(shown.endsWith('\x1b[2K')).toBe(true);
});
