import { relative, sep } from 'node:path';
import { CvError, getNumThreads, setNumThreads } from '@cv/core';
import { checkInteger, checkNumber, checkOptions, checkPositive } from '@cv/core/internal';
import { titleOf } from '../params/labels.js';
import { type PerfCase, takeDeclared } from '../test/perf-test.js';
import { Trial, type TrialSettings } from '../test/trial.js';
import { findTestFiles, loadCases } from './load.js';
import { describeMachine } from './machine.js';
import type { CaseName, Failure, PerfResult, PerfRun } from './results.js';

/** What {@link runPerfTests} runs, and how. */
export interface RunOptions {
  /** Test files to load, and folders to search for `*.perf.*` files. */
  files?: readonly string[];
  /** Runs only the cases whose title, `name (params)`, holds this text or matches this pattern. */
  filter?: string | RegExp;
  /** The threads that kernels may use. Default: as it stands. */
  threads?: number;
  /** The soft limit in seconds of a test that declares none. Default: 3. */
  time?: number;
  /** Samples that are taken even past the time limit. Default: 1. */
  minSamples?: number;
  /** Shorter calls are batched, so that a sample lasts this many milliseconds. Default: 1. */
  sampleTime?: number;
  /** Gives the time in milliseconds. Default: `performance.now`. */
  clock?: () => number;
  /** Called after each case, with how many are done and how many there are. */
  onProgress?: (outcome: PerfResult | Failure, done: number, total: number) => void;
}

type Job = CaseName & Pick<PerfCase, 'body'>;

const fn = 'runPerfTests';

function readSettings(options: RunOptions): TrialSettings {
  const { clock = () => performance.now(), time = 3, minSamples = 1, sampleTime = 1 } = options;
  return {
    clock,
    time: checkPositive(fn, 'time', time),
    minSamples: checkInteger(fn, 'minSamples', minSamples, 1),
    sampleTime: checkNumber(fn, 'sampleTime', sampleTime, 0),
  };
}

function matches(title: string, filter: string | RegExp = ''): boolean {
  if (typeof filter !== 'string') return title.search(filter) >= 0;
  return title.toLowerCase().includes(filter.toLowerCase());
}

/** A job that reports a fault which was found before anything ran. */
function failing(name: CaseName, error: unknown): Job {
  return { ...name, body: () => Promise.reject(error) };
}

async function collectJobs({ files = [], filter }: RunOptions): Promise<Job[]> {
  const select = (cases: PerfCase[], file?: string): Job[] => {
    const seen = new Set<string>();
    return cases.flatMap((found) => {
      const [job, title] = [{ ...found, ...(file && { file }) }, titleOf(found)];
      if (!matches(title, filter)) return [];
      const isRepeat = seen.has(title);
      seen.add(title);
      if (!isRepeat) return [job];
      return [failing(job, new CvError('BAD_ARGUMENT', `perfTest: two cases are called ${title}`))];
    });
  };
  let jobs = select(takeDeclared());
  for (const path of findTestFiles(fn, files)) {
    const file = relative('', path).replaceAll(sep, '/');
    try {
      jobs = jobs.concat(select(await loadCases(path), file));
    } catch (error) {
      jobs.push(failing({ name: file, params: [], file }, error));
    }
  }
  return jobs;
}

/** The message, and the frames of the stack that are the user's. */
function errorText(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const frames = (error.stack ?? '')
    .split('\n')
    .filter((line) => /^\s+at .*:\d+/.test(line))
    .filter((line) => !/node:|node_modules|[/\\]dist[/\\]bundle[/\\]/.test(line));
  return [String(error), ...frames.slice(0, 3)].join('\n');
}

async function runJob(
  { body, ...name }: Job,
  settings: TrialSettings,
): Promise<PerfResult | Failure> {
  try {
    const trial = new Trial(settings);
    await body(trial);
    return { ...name, ...trial.finish() };
  } catch (error) {
    return { ...name, error: errorText(error) };
  }
}

/**
 * Runs the tests that have been declared and not yet run, and those of `files`, one after another.
 * A test that throws is listed under `failures`, and the rest still run.
 */
export async function runPerfTests(options: RunOptions = {}): Promise<PerfRun> {
  checkOptions(fn, options);
  const settings = readSettings(options);
  const before = getNumThreads();
  const threads = checkInteger(fn, 'threads', options.threads ?? before, 1);
  setNumThreads(threads);
  try {
    const date = new Date().toISOString();
    const run: PerfRun = {
      version: 1,
      date,
      machine: describeMachine(),
      results: [],
      failures: [],
    };
    const jobs = await collectJobs(options);
    for (const [index, job] of jobs.entries()) {
      // A test may have changed it.
      setNumThreads(threads);
      const outcome = await runJob(job, settings);
      if ('error' in outcome) run.failures.push(outcome);
      else run.results.push(outcome);
      options.onProgress?.(outcome, index + 1, jobs.length);
    }
    return run;
  } finally {
    setNumThreads(before);
  }
}
