import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseStorage, stringifyStorage } from '../index.js';

test('agrees with JSON.parse in both directions', () => {
  const property = fc.property(fc.jsonValue(), fc.constantFrom(0, 2, '\t'), (value, indent) => {
    const text = JSON.stringify({ value }, null, indent);
    const asNumbers = (_, item) => (typeof item === 'bigint' ? Number(item) : item);
    expect(JSON.stringify(parseStorage(text), asNumbers, indent)).toBe(text);
    expect(JSON.parse(stringifyStorage({ value }, { format: 'json' }))).toEqual({ value });
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('reads what OpenCV and Python add', () => {
  const text =
    '// a\n{ "a": [.Nan, -.Inf, 1.], /* b */ "b": [NaN, -Infinity, Infinity,], "c": "\\\'", }';
  expect(parseStorage(text)).toEqual({
    a: [Number.NaN, -Infinity, 1],
    b: [Number.NaN, -Infinity, Infinity],
    c: "'",
  });
});

test.each([
  ['{"a": 1', '1:8: expected "," or "}", found the end of the file'],
  ['{"a": [1 2]}', '1:10: expected "," or "]"'],
  ['{"a": 1.2.3}', '1:10: expected "," or "}"'],
  ['{"a": nope}', '1:7: expected a value'],
  ['{"a" 1}', '1:6: expected ":" after the key'],
  ['{"a": 1, b: 2}', '1:10: expected a key in quotes'],
  ['{"a": "x,\n"b": 1}', '1:7: this string is not closed on its line'],
  ['{"a": "$base64$?"}', '1:16: expected base64'],
  ['{} x', '1:4: expected the end of the file'],
])('refuses %j', (text, message) => {
  expect(() => parseStorage(text)).toThrow(`<memory>:${message}`);
});
