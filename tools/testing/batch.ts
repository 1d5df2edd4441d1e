// A folder of inputs with a script that they steer, for the tests of `cv batch` and `cv worker`.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { cv } from './command.js';
import { temporaryFolder } from './inputs.js';

/** Writes an input's text to two files. Between the two, the text may make it misbehave or wait. */
const SCRIPT = `
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
const beside = (name) => new URL(name, import.meta.url);

export default async function ({ input, out }) {
  const text = readFileSync(input, 'utf8');
  writeFileSync(out + '/first.txt', text);
  appendFileSync(beside('started.log'), text + '\\n');
  if (text === 'throw') throw new Error('no good');
  if (text === 'throw text') throw 'plain text';
  if (text === 'throw elsewhere') await new Promise(() => setTimeout(() => { throw new Error('astray'); }));
  if (text === 'spin') for (;;);
  if (text === 'never') await new Promise(() => {});
  if (text === 'bigint') return 1n;
  if (text === 'record') writeFileSync(out + '/cv-batch.json', '');
  if (text === 'print') console.log('chatter');
  while (text.startsWith('wait') && !existsSync(beside('go'))) await sleep(5);
  if (text.endsWith('exit')) process.exit(3);
  writeFileSync(out + '/second.txt', text);
  return text;
}`;

export const jsonLines = (text) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** Runs `cv batch --json` in this process. */
export async function batch(...args) {
  const result = await cv('batch', '--json', ...args);
  const entries = jsonLines(result.out);
  return { ...result, counts: entries.pop(), entries };
}

/** `inputs` gives the text of each file in `in/`, by its path; a list names them 0.png, 1.png… */
export function workshop(inputs = {}) {
  const root = realpathSync(temporaryFolder());
  const at = (...names) => join(root, ...names);
  const write = (name, contents) => {
    mkdirSync(dirname(at(name)), { recursive: true });
    writeFileSync(at(name), contents);
    return at(name);
  };
  for (const [name, text] of Object.entries(inputs))
    write(`in/${name}${Array.isArray(inputs) ? '.png' : ''}`, text);
  const script = write('job.mjs', SCRIPT);
  const read = (...names) => (existsSync(at(...names)) ? readFileSync(at(...names), 'utf8') : '');
  const list = (hidden) => readdirSync(at('out')).filter((name) => name.startsWith('.') === hidden);
  return {
    root,
    at,
    write,
    script,
    /** Those of `cv batch` that run the script over `in/`. */
    args: ['--script', script, at('in'), '--out', at('out')],
    /** The texts that the script has begun on, sorted. */
    started: () => read('started.log').split('\n').filter(Boolean).sort(),
    /** Lets the inputs that start with "wait" finish. */
    release: () => write('go', ''),
    leftovers: () => list(true),
    /** The text of each folder of results, sorted. It throws if one is not whole. */
    finished: () =>
      list(false)
        .map((name) => {
          const { result } = JSON.parse(read('out', name, 'cv-batch.json'));
          if (['first.txt', 'second.txt'].every((file) => read('out', name, file) === result))
            return result;
          throw new Error(`${name} is not whole`);
        })
        .sort(),
  };
}
