// What `pnpm bench --write` does to docs/performance.md.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '@cv/testing';
import { expect, test } from 'vitest';
import { rewritePage } from '../benchmarks/page/page.js';
import { recordColumn, writeText } from '../benchmarks/page/records.js';

const figure = (name, ratio, counts = true) => ({
  name,
  counts,
  ours: 2,
  peer: { name: 'OpenCV 5.0', time: 2 * ratio },
});

function project(page) {
  const root = temporaryFolder();
  const read = (name) => readFileSync(join(root, 'docs', name), 'utf8');
  writeText(join(root, 'docs/performance.md'), page);
  function write(suite, column, figures) {
    recordColumn(root, suite, column, {
      date: '2026-01-01',
      machine: 'a machine',
      command: `pnpm bench ${suite}`,
      figures,
    });
    rewritePage(root);
    return read('performance.md');
  }
  return { read, write };
}

test('a suite is refreshed alone, with its losses, and extras count towards no mean', () => {
  const { read, write } = project(
    'Before.\n\n<!-- figures: summary -->\nold\n<!-- end: summary -->\n\nAfter.\n',
  );
  write('core', '1 thread', [figure('add', 9)]);
  write('imgproc', 'WebAssembly', [figure('blur', 3)]);
  write('imgproc', '1 thread', [
    figure('blur', 8),
    figure('a|b <i>', 0.5),
    figure('odd', 100, false),
  ]);
  const page = write('core', '1 thread', [figure('add', 2)]);

  expect(page).toMatch(/^Before\.\n[\s\S]*\nAfter\.\n\n### core\n[\s\S]*\n### imgproc\n/);
  expect(page).not.toMatch(/old|9\.00×/);
  expect(page).toContain(
    '| [imgproc](#imgproc) | 2.00×; lowest **0.50×** (a\\|b \\<i\\>) | 3.00× |',
  );
  expect(page).toContain(
    '| blur | 8.00× (2.00 ms / 16.0 ms, 5.0) | 3.00× (2.00 ms / 6.00 ms, 5.0) |',
  );
  expect(page).toContain('- 1 thread, WebAssembly: `pnpm bench imgproc` on 2026-01-01; a machine');
  expect(read('charts/imgproc.svg')).toContain('a|b &#60;i&#62;');
  expect(write('core', '1 thread', [figure('add', 2)])).toBe(page);
});

test('the batch suite is a table of its own, outside the summary', () => {
  const { write } = project('<!-- figures: batch -->\n<!-- end: batch -->\n');
  const page = write('batch', 'native', [
    ['what', 'ratio'],
    ['threads', '1.90×'],
  ]);
  expect(page).toMatch(/\| threads \| 1\.90× \|\n\n- native: .*\n\n<!-- end: batch/);
  expect(page).not.toContain('[batch]');
});

test('a page that has lost a marker is left as it is', () => {
  const page = '<!-- figures: core -->\nSome prose.\n';
  const { read, write } = project(page);
  expect(() => write('core', '1 thread', [figure('add', 2)])).toThrowCvError(
    'BAD_FILE',
    'end: core',
  );
  expect(read('performance.md')).toBe(page);
});
