import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { CvError } from '@cv/core';
import { type PerfRun, tempfile } from '@cv/perf';
import { SETTINGS_VARIABLE, type Settings } from '../harness/settings.js';
import { BENCHMARKS } from './suites.js';

const CV_PERF = fileURLToPath(new URL('../../packages/perf/bin/cv-perf.js', import.meta.url));

/** Samples are long enough to hold their share of garbage collection, which a median would drop. */
const SAMPLE_MILLISECONDS = 10;

export interface Configuration {
  backend: 'native' | 'wasm';
  threads: number;
}

export interface Effort {
  seconds: number;
  minSamples: number;
}

export function configurationName({ backend, threads }: Configuration): string {
  if (backend === 'wasm') return 'WebAssembly';
  return threads === 1 ? '1 thread' : `${threads} threads`;
}

/** Runs the files under `cv-perf`, in a new process since a process has one backend. */
export function measure(
  files: readonly string[],
  { backend, threads }: Configuration,
  { seconds, minSamples }: Effort,
  settings: Settings,
  filter?: string,
): PerfRun {
  const json = tempfile('.json');
  const flags = {
    backend,
    threads,
    json,
    filter,
    time: seconds,
    'min-samples': minSamples,
    'sample-time': SAMPLE_MILLISECONDS,
  };
  const args = Object.entries(flags).flatMap(([name, value]) =>
    value ? [`--${name}=${value}`] : [],
  );
  const { status, signal } = spawnSync(
    process.execPath,
    [CV_PERF, 'run', '--no-table', ...args, ...files],
    {
      cwd: BENCHMARKS,
      env: { ...process.env, [SETTINGS_VARIABLE]: JSON.stringify(settings) },
      stdio: 'inherit',
    },
  );
  if (existsSync(json)) return JSON.parse(readFileSync(json, 'utf8'));
  throw new CvError('BAD_STATE', `bench: cv-perf ended with ${signal ?? `code ${status}`}`);
}
