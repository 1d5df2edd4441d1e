import { opencv, random } from '@cv/testing';
import { expect, test } from 'vitest';
import { format } from '../index.js';

/** What the C library prints for each pair of a directive and a value. */
const printed = (cases) => opencv`
  import ctypes
  def show(fmt, value):
      buffer = ctypes.create_string_buffer(1024)
      value = ctypes.c_double(value) if fmt[-1] in "fFeEgG" else value
      ctypes.CDLL(None).snprintf(buffer, 1024, fmt.encode(), value)
      return buffer.value.decode()
  [show(*case) for case in ${cases}]`;

test('prints numbers as C does', () => {
  const next = random();
  const pick = (items) => items[Math.floor(next() * items.length)];
  const floats = [0, 0.5, 2.5, -0.125, 9.9999996, 1e-5, 1e23, 100000, 5e-324, -1.5e300, Infinity];
  const cases = Array.from({ length: 600 }, () => {
    const letter = pick([...'diuoxXfFeEgG']);
    const start = `%${pick(['', '-', '+', ' ', '0', '+0', '#'])}${pick(['', 3, 12])}`;
    const value = /[feg]/i.test(letter)
      ? pick([...floats, (next() - 0.5) * 10 ** Math.floor(next() * 12 - 6)])
      : pick([0, 7, -42, 2 ** 31 - 1]);
    return [`${start}${pick(['', '.', '.2', '.5', '.20'])}${letter}`, value];
  });
  expect(cases.map(([fmt, value]) => format(fmt, value))).toEqual(printed(cases));
});

test('takes text, characters, stars and large integers', () => {
  expect(format('frame%04d.png', 7)).toBe('frame0007.png');
  expect(format('%-4s|%.2s|%c%c|100%%', 'a', '$&%d', 233, 'xy')).toBe('a   |$&|éx|100%');
  expect(format('%*.*f|%*d|', 6, 1, 2.25, -3, 1)).toBe('   2.2|1  |');
  expect(format('%lld %llx %f %.0f', 2n ** 70n, -1, NaN, -0)).toBe(
    '1180591620717411303424 ffffffffffffffff nan -0',
  );
});

test('names what is wrong', () => {
  expect(() => format('%d %d', 1)).toThrowCvError('BAD_ARGUMENT', 'one for each directive');
  expect(() => format('%d', 1.5)).toThrowCvError('BAD_ARGUMENT', 'value 1 must be an integer');
  expect(() => format('%n', 1)).toThrowCvError('BAD_ARGUMENT', 'got "%n"');
  expect(() => format('50%')).toThrowCvError('BAD_ARGUMENT', 'got "%"');
  expect(() => format('%999999999d', 1)).toThrowCvError('BAD_ARGUMENT', 'each width');
});
