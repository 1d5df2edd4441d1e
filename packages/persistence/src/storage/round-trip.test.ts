import { Mat } from '@cv/core';
import { asView, DEPTHS, noise, packed } from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseStorage, stringifyStorage } from '../index.js';

const TRICKY = [
  ...[
    '',
    ' ',
    '_',
    '__proto__',
    'constructor',
    '<<',
    'a.b',
    'a: b',
    'a:b',
    '- a',
    'a #b',
    '---',
    '...',
  ],
  ...[
    '12',
    '1e5',
    '.5',
    '0x1F',
    '.inf',
    '.Nan',
    'true',
    'False',
    'null',
    '~',
    '*a',
    '&a',
    '!!a',
    '|',
  ],
  ...[
    '$base64$',
    'type',
    '</a>',
    '<!--',
    ']]>',
    '&amp;',
    '"',
    "'",
    '\\',
    '\r\n',
    '\0',
    '\ud800',
    '\ufeff',
  ],
];
const text = fc.oneof(
  fc.constantFrom(...TRICKY),
  fc.array(fc.constantFrom(...TRICKY, 'a', 'é'), { maxLength: 4 }).map((parts) => parts.join('')),
  fc.string(),
  fc.string({ unit: 'binary' }),
);
const recordOf = (values) =>
  fc.array(fc.tuple(text, values), { maxLength: 5 }).map(Object.fromEntries);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(text, fc.double(), fc.integer(), fc.maxSafeInteger(), fc.boolean(), fc.constant(null)),
    fc.oneof(fc.bigInt({ min: 2n ** 53n }), fc.bigInt({ max: -(2n ** 53n) })),
    fc.array(fc.oneof(fc.double(), fc.integer())),
    fc.array(tie('value'), { maxLength: 4 }),
    recordOf(tie('value')),
  ),
}));

describe.each(['yaml', 'xml', 'json'])('%s', (format) => {
  const again = (record, options = {}) =>
    parseStorage(stringifyStorage(record, { format, ...options }));

  test.each([false, true])('gives back any plain value (flow: %s)', (flow) => {
    const property = fc.property(recordOf(value), (record) => {
      expect(again(record, { flow })).toEqual(record);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test.each([false, true])('gives back matrices of every type and shape (base64: %s)', (base64) => {
    for (const depth of DEPTHS) {
      const mats = [
        noise([1, 1], depth),
        noise([1, 2], depth),
        noise([7, 13], depth + 16),
        asView(noise([3, 5], depth + 8)),
        noise([6, 4], depth).reshape(2, [2, 3, 2]),
        new Mat([0, 3], depth),
      ];
      for (const [i, mat] of again({ mats }, { base64 }).mats.entries()) {
        expect([mat.shape, mat.type]).toEqual([mats[i].shape, mats[i].type]);
        expect(mat.data).toEqual(packed(mats[i]));
      }
    }
  });

  test('gives back text longer than any buffer', () => {
    const record = { ['ключ'.repeat(3000)]: 'é😀"\n'.repeat(100_000), plain: 'n'.repeat(300_000) };
    expect(again(record)).toEqual(record);
  });
});
