import { Mat } from '@cv/core';
import { random } from '@cv/testing';
import { expect, test } from 'vitest';
import { parseStorage, stringifyStorage } from '../index.js';

const parsed = (texts) => parseStorage(`a: [${texts.join(', ')}]`).a;
const printed = (values) =>
  /data: \[ (.*) \]/s
    .exec(stringifyStorage({ a: Mat.wrap(values, [values.length, 1]) }))[1]
    .split(/,\s+/);

function anyBits(Kind, count) {
  const next = random(7);
  const words = Uint32Array.from(
    { length: (count * Kind.BYTES_PER_ELEMENT) / 4 },
    () => next() * 2 ** 32,
  );
  return new Kind(words.buffer);
}

const firstDifference = (actual, expected, texts) =>
  texts[expected.findIndex((value, i) => !Object.is(value, actual[i]))];

test('decimals of any length are rounded as the language rounds them', () => {
  const next = random(3);
  const digits = (most) =>
    Array.from({ length: 1 + next() * most }, () => Math.floor(next() * 10)).join('');
  const texts = Array.from({ length: 30_000 }, (_, i) => {
    const exponent = i % 3 ? `e${Math.floor((next() - 0.5) * (i % 2 ? 50 : 700))}` : '';
    return `${i % 5 ? '' : '-'}${digits(i % 7 ? 2 : 20)}.${digits(30)}${exponent}`;
  });
  texts.push(
    ...[
      '9007199254740993.0',
      '9007199254740992.5',
      '4503599627370497.5',
      '1e23',
      '8.5e22',
      '0e999999999999',
    ],
    ...[
      '4.9e-324',
      '2.4703282292062327e-324',
      '1.7976931348623159e308',
      '2.2250738585072011e-308',
      '1e-1001',
    ],
    `0.${'0'.repeat(400)}1e401`,
  );
  expect(firstDifference(parsed(texts), texts.map(Number), texts)).toBeUndefined();
});

test.each([Float32Array, Float64Array])('any bits of a %o come back', (Kind) => {
  const powers = Array.from({ length: 90 }, (_, i) => 10 ** (i - 46));
  const edges = powers.flatMap((power) => [
    power,
    power * (1 - 6e-8),
    power * (1 + 12e-8),
    1.5 * power,
  ]);
  const values = Kind.of(
    ...anyBits(Kind, 40_000),
    ...edges,
    ...Array.from({ length: 2098 }, (_, i) => 2 ** (i - 1074)),
    0,
    -0,
    2 ** 24,
    2 ** 31,
    2 ** -149,
    2 ** -126,
    -Infinity,
  );
  const texts = printed(values);
  expect(firstDifference(Kind.from(parsed(texts), Number), values, texts)).toBeUndefined();
});

test('doubles are written with no more digits than the language gives them', () => {
  const next = random(5);
  const values = Float64Array.from({ length: 5000 }, (_, i) =>
    Number(((next() - 0.5) * 10 ** ((i % 30) - 15)).toPrecision(1 + (i % 17))),
  );
  const digitsOf = (text) => text.replace(/e.*|\D/g, '').replace(/^0+|0+$/g, '').length;
  expect(printed(values).filter((text, i) => digitsOf(text) > digitsOf(String(values[i])))).toEqual(
    [],
  );
});

test('integers of every length are written exactly', () => {
  const powers = Array.from({ length: 10 }, (_, i) => 10 ** i);
  const values = Int32Array.of(
    ...powers.flatMap((n) => [n - 1, n, -n - 1]),
    2 ** 31 - 1,
    -(2 ** 31),
    ...anyBits(Int32Array, 3000),
  );
  expect(printed(values)).toEqual(Array.from(values, String));
});

test('floats are written with no more digits than they need, and always as reals', () => {
  expect(
    printed(Float32Array.of(0.1, 1, -0, 123.456, 1e-4, 1.5e-7, 1e20, 16777216, 1 / 3, Number.NaN)),
  ).toEqual('0.1 1.0 -0.0 123.456 0.0001 1.5e-07 1.0e+20 16777216.0 0.33333334 .Nan'.split(' '));
});

test('every spelling that OpenCV reads has its value', () => {
  expect(parsed('1. .5 +3 1e5 2.5e-003 010 0x1F -0x10 09 .Inf -.inf .NAN'.split(' '))).toEqual([
    1,
    0.5,
    3,
    1e5,
    0.0025,
    8,
    31,
    -16,
    9,
    Infinity,
    -Infinity,
    Number.NaN,
  ]);
  expect(parsed('1.2.3 1e 0x . - 1-2 .info'.split(' '))).toEqual(
    '1.2.3 1e 0x . - 1-2 .info'.split(' '),
  );
});

test('integers past 2^53 are bigints, up to a limit', () => {
  expect(parsed(['9007199254740991', '9007199254740993', '-0xFFFFFFFFFFFFFFFF', '1e16'])).toEqual([
    9007199254740991,
    9007199254740993n,
    -0xffffffffffffffffn,
    1e16,
  ]);
  expect(() => parsed(['9'.repeat(5000)])).toThrow(/at most 4096 digits/);
  expect(() => stringifyStorage({ a: 10n ** 5000n })).toThrow(/a must be of at most 4096 digits/);
});
