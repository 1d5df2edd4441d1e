import { resolve } from 'node:path';
import { type FilePath, getNumThreads, setNumThreads } from '@cv/core';
import {
  checkInteger,
  checkNumber,
  checkOptions,
  checkPositive,
  readPath,
} from '@cv/core/internal';
import { titleOf } from '../params/labels.js';
import { Baseline, baselinePathOf } from '../sanity/baseline.js';
import { SanityCheck } from '../sanity/sanity-check.js';
import { Trial, type TrialSettings } from '../test/trial.js';
import { guarded } from './guard.js';
import { collectJobs, type Job } from './jobs.js';
import { findTestFiles } from './load.js';
import { describeMachine } from './machine.js';
import type { Failure, PerfResult, PerfRun } from './results.js';

/** What {@link runPerfTests} runs, and how. */
export interface RunOptions {
  /** Test files to load, and folders to search for `*.perf.*` files. */
  files?: readonly string[];
  /** Runs only the cases whose title, `name (params)`, holds this text or matches this pattern. */
  filter?: string | RegExp;
  /** The threads that kernels may use. Default: as it stands. */
  threads?: number;
  /** Stores what the sanity checks are given as the new baseline, instead of comparing. */
  record?: boolean;
  /** One storage file for all baselines. Default: `NAME.baseline.yml` beside each test file. */
  baseline?: FilePath;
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

/** The message, and the frames of the stack that are the user's. */
function errorText(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const frames = (error.stack ?? '')
    .split('\n')
    .filter((line) => /^\s+at .*:\d+/.test(line))
    .filter((line) => !/node:|node_modules|[/\\]dist[/\\]bundle[/\\]/.test(line));
  return [String(error), ...frames.slice(0, 3)].join('\n');
}

async function runJob({ body, ...name }: Job, trial: Trial): Promise<PerfResult | Failure> {
  try {
    return { ...name, ...(await guarded(() => trial.run(body))) };
  } catch (error) {
    return { ...name, error: errorText(error) };
  }
}

function saveBaseline(baseline: Baseline): Failure[] {
  try {
    baseline.save();
    return [];
  } catch (error) {
    return [{ name: baseline.path, params: [], error: errorText(error) }];
  }
}

/**
 * Runs the tests that have been declared and not yet run, and those of `files`, one after another.
 * A test that throws is listed under `failures`, and the rest still run.
 */
export async function runPerfTests(options: RunOptions = {}): Promise<PerfRun> {
  checkOptions(fn, options);
  const { files = [], filter, record = false, onProgress } = options;
  const settings = readSettings(options);
  const shared = options.baseline && readPath(fn, 'baseline', options.baseline);
  const baselines = new Map<string, Baseline>();

  function baselineOf({ file }: Job): Baseline | undefined {
    const path = shared || (file && baselinePathOf(file));
    if (path && !baselines.has(path)) baselines.set(path, new Baseline(resolve(folder, path)));
    return path ? baselines.get(path) : undefined;
  }

  const [folder, date, threadsBefore] = [process.cwd(), new Date().toISOString(), getNumThreads()];
  const threads = checkInteger(fn, 'threads', options.threads ?? threadsBefore, 1);
  setNumThreads(threads);
  try {
    const run: PerfRun = {
      version: 1,
      date,
      machine: describeMachine(),
      results: [],
      failures: [],
    };
    const jobs = await collectJobs(findTestFiles(files), filter, Boolean(shared));
    for (const [index, job] of jobs.entries()) {
      setNumThreads(threads); // An earlier test may have changed it.
      const sanity = new SanityCheck(titleOf(job), baselineOf(job), record);
      const outcome = await runJob(job, new Trial(settings, sanity));
      if ('error' in outcome) run.failures.push(outcome);
      else run.results.push(outcome);
      onProgress?.(outcome, index + 1, jobs.length);
    }
    run.failures.push(...[...baselines.values()].flatMap(saveBaseline));
    return run;
  } finally {
    setNumThreads(threadsBefore);
  }
}
