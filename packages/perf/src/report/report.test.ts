import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatChange, formatTime } from '../text/format.js';
import { renderReport } from './report.js';

const text = readFileSync(new URL('../run/fixtures/version-1.json', import.meta.url), 'utf8');

test('the page shows the figures, peers and failures, with bars to scale, and needs no other file', () => {
  const page = renderReport([{ label: 'a', run: JSON.parse(text) }]);
  for (const part of ['<h2>blur</h2>', '640x480', '2.00 ms', 'ratio 2.00×', 'Error: no luck'])
    expect(page).toContain(part);
  expect([...page.matchAll(/<rect width="(\d+)"/g)].map((match) => match[1])).toEqual([
    '110',
    '220',
  ]);
  expect(page).not.toMatch(/src=|href=|url\(|<script/);
});

test("users' text stays text", () => {
  const attack = '"><b id=x>';
  const run = JSON.parse(text, (_, value) => (typeof value === 'string' ? attack : value));
  const page = renderReport([
    { label: attack, run },
    { label: attack, run },
  ]);
  expect(page).not.toContain('<b id');
  expect(page).toContain('&#34;&#62;&#60;b id=x&#62;');
});

test('times have three digits, in a unit that fits', () => {
  expect([0, 1.234e-5, 0.09996, 0.9996, 5, 1234567].map(formatTime)).toEqual([
    '0.00 ns',
    '12.3 ns',
    '100 µs',
    '1.00 ms',
    '5.00 ms',
    '1230 s',
  ]);
  expect([1.2, 0.5].map(formatChange)).toEqual(['+20.0%', '-50.0%']);
});
