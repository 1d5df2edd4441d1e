import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { queueOf, readJob } from './protocol.js';

const script = (name, digest = '1') => ({
  command: 'script',
  options: { script: resolve(name) },
  digests: { script: digest },
});
const task = (command, options, digests = {}) => ({ task: { command, options, digests } });
const job = {
  ...task('detect', { cascade: resolve('face.xml'), scale: 1.2 }, { cascade: '1' }),
  input: resolve('a.png'),
  scratch: resolve('.cv-batch-01234567-8-01234567'),
  timeout: 5,
  force: false,
};
const read = (changes) => readJob({ ...job, ...changes }, [script('own.mjs')]);

test('a worker takes built-in commands and its own scripts', () => {
  expect(read({})).toEqual(job);
  expect(read({ task: script('own.mjs') }).task).toEqual(script('own.mjs'));
});

test.for([
  [{ task: script('other.mjs') }, 'not started with its script'],
  [{ task: script('own.mjs', '2') }, 'not started with its script'],
  [{ task: null }, 'not a built-in one'],
  [task('train', {}), 'not a built-in one'],
  [task('constructor', {}), 'not a built-in one'],
  [task('detect', null), 'no options'],
  [task('detect', { script: resolve('other.mjs') }), 'detect has no option script'],
  [task('detect', { scale: '2' }), 'scale is not a number'],
  [task('detect', { cascade: resolve('face.xml') }), 'cascade is not a file'],
  [task('align', { detector: 'ORB' }), 'to is not a file'],
  [{ input: 'a.png' }, 'not an absolute path'],
  [{ scratch: resolve('elsewhere') }, "not a batch's"],
  [{ timeout: 0 }, 'out of range'],
])('it refuses %j', ([changes, message]) => {
  expect(() => read(changes)).toThrow(message);
});

test('each script, and each version of it, has its own queue', () => {
  const tasks = [job.task, script('a.mjs'), script('b.mjs'), script('a.mjs', '2')];
  expect(new Set(tasks.map(queueOf)).size).toBe(4);
});
