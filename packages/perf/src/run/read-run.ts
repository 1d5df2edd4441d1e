/** Reads back what `cv-perf run --json` wrote. */
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { CvError } from '@cv/core';
import { fileError } from '@cv/core/internal';
import type { PerfRun } from './results.js';

type Rule = 'string' | 'number' | 'boolean' | 'time' | [item: Rule] | { [key: string]: Rule };

const CASE = { name: 'string', params: ['string'] } satisfies Rule;
const STATISTICS = {
  samples: 'number',
  outliers: 'number',
  min: 'time',
  median: 'time',
  mean: 'time',
  geometricMean: 'time',
  deviation: 'time',
  times: ['time'],
} satisfies Rule;
const RUN: Rule = {
  results: [
    {
      ...CASE,
      ...STATISTICS,
      throughput: { callsPerSecond: 'number', bytesPerSecond: 'number' },
      peers: [{ name: 'string', yardstick: 'boolean', ratio: 'number', ...STATISTICS }],
    },
  ],
  failures: [{ ...CASE, error: 'string' }],
  date: 'string',
  machine: {
    cpu: 'string',
    cores: 'number',
    system: 'string',
    node: 'string',
    backend: 'string',
    threads: 'number',
  },
};

/** The first way in which `value` breaks the rule, in words. */
function faultIn(value: unknown, rule: Rule, path: string): string | undefined {
  if (rule === 'time') {
    return Number.isFinite(value) && (value as number) >= 0 ? undefined : `${path} is not a time`;
  }
  if (typeof rule === 'string')
    return typeof value === rule ? undefined : `${path} is not a ${rule}`;
  let parts: [value: unknown, rule: Rule, path: string][];
  if (Array.isArray(rule)) {
    if (!Array.isArray(value)) return `${path} is not a list`;
    if (rule[0] === 'time' && value.length === 0) return `${path} is empty`;
    parts = value.map((item, index) => [item, rule[0], `${path}[${index}]`]);
  } else {
    if (typeof value !== 'object' || value === null) return `${path || 'it'} is not an object`;
    const fields = value as Record<string, unknown>;
    parts = Object.keys(rule).map((key) => [fields[key], rule[key], path ? `${path}.${key}` : key]);
  }
  for (const part of parts) {
    const fault = faultIn(...part);
    if (fault) return fault;
  }
  return undefined;
}

/** JSON begins in ASCII, so its first bytes show UTF-16 (as PowerShell writes it) with or without a BOM. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xfe || first === 0) return 'utf-16be';
  return first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
}

export function readRun(fn: string, path: string): PerfRun {
  const refuse = (cause: string): CvError =>
    new CvError('BAD_FILE', `${fn}: ${path} is not a result of \`cv-perf run --json\`: ${cause}`);
  let bytes: Uint8Array;
  let run: PerfRun;
  try {
    bytes = readFileSync(path);
  } catch (cause) {
    throw fileError(fn, 'read', path, cause);
  }
  try {
    run = JSON.parse(new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes));
  } catch (cause) {
    throw refuse((cause as Error).message);
  }
  const fault = run?.version > 1 ? 'a later release wrote it' : faultIn(run, RUN, '');
  if (fault) throw refuse(fault);
  return run;
}

/** The run in a file, or those of every `.json` file in a folder. */
export function readRuns(fn: string, path: string): PerfRun[] {
  if (!existsSync(path) || !statSync(path).isDirectory()) return [readRun(fn, path)];
  let names: string[];
  try {
    names = readdirSync(path).filter((name) => name.endsWith('.json'));
  } catch (cause) {
    throw fileError(fn, 'read', path, cause);
  }
  if (names.length === 0) throw new CvError('IO_ERROR', `${fn}: ${path} holds no .json file`);
  return names.map((name) => readRun(fn, join(path, name)));
}
