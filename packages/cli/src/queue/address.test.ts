import { expect, test } from 'vitest';
import { readAddress } from './address.js';

const command = {
  error(message) {
    throw new Error(message);
  },
};

test('a URL gives its parts, and a name without the password', () => {
  expect(readAddress(command, 'rediss://me:p%40ss%2F@[::1]:7000/3')).toEqual({
    name: 'rediss://[::1]:7000/3',
    options: { host: '::1', port: 7000, username: 'me', password: 'p@ss/', db: 3, tls: {} },
  });
  expect(readAddress(command, 'redis://host').options).toMatchObject({ port: 6379, db: 0 });
});

test.for([
  'redis://me:123/secret@host',
  'redis://me:123#secret@host',
  'redis://:secret%@host',
  'redis://host?password=secret',
  'http://:secret@host',
  'secret@host:6379',
  'redis://',
])('%s is refused without being quoted', (url) => {
  expect(() => readAddress(command, url)).toThrow(/^error: --queue must be (?!.*secret)/);
});
