import { checkNumber, checkOptions } from '@cv/core/internal';
import { titleOf } from '../params/labels.js';
import type { CaseName, PerfResult, PerfRun } from '../run/results.js';
import { medianError, Z_95 } from '../statistics/summary.js';

/**
 * What became of a case. `uncertain` means that its median moved past the threshold, but the samples
 * are too few or too noisy to be sure. `failed` means that it failed in the newer run.
 */
export type Verdict = 'same' | 'slower' | 'faster' | 'uncertain' | 'added' | 'removed' | 'failed';

/** One case in two runs. */
export interface Comparison {
  /** The name and parameters. */
  title: string;
  verdict: Verdict;
  before?: PerfResult;
  after?: PerfResult;
  /** The newer median over the older: above 1 is slower. */
  ratio?: number;
  /** The 95% confidence interval of `ratio`, given three samples or more on each side. */
  interval?: [low: number, high: number];
}

/** How {@link compareRuns} judges. */
export interface CompareOptions {
  /** The smallest change that matters, as a share of the time. Default: 0.1. */
  threshold?: number;
}

const FEWEST_SAMPLES = 3;

/** The 95% point of Student's t, by the Cornish–Fisher expansion (Abramowitz and Stegun, 26.7.5). */
function studentT(freedom: number): number {
  const z = Z_95;
  return (
    z + (z ** 3 + z) / (4 * freedom) + (5 * z ** 5 + 16 * z ** 3 + 3 * z) / (96 * freedom ** 2)
  );
}

function judge(
  before: PerfResult,
  after: PerfResult,
  threshold: number,
): Omit<Comparison, 'title'> {
  const ratio = after.median / before.median;
  const change = Math.abs(Math.log(ratio));
  const matters = change > Math.log1p(threshold);
  const samples = Math.min(before.times.length, after.times.length);
  if (samples < FEWEST_SAMPLES) return { verdict: matters ? 'uncertain' : 'same', ratio };

  const reach =
    studentT(samples - 1) * Math.hypot(medianError(before.times), medianError(after.times));
  const interval: [number, number] = [ratio * Math.exp(-reach), ratio * Math.exp(reach)];
  if (!matters) return { verdict: 'same', ratio, interval };
  // The interval knows only the noise within each run. A machine that was busier for a whole run
  // shifts the median too, but seldom the fastest sample, so that has to have moved as well.
  const changeOfFastest = Math.sign(ratio - 1) * Math.log(after.min / before.min);
  const isReal = Math.min(change - reach, changeOfFastest) > Math.log1p(threshold / 2);
  return { verdict: isReal ? (ratio > 1 ? 'slower' : 'faster') : 'uncertain', ratio, interval };
}

/** Titles that tell the cases of these runs apart: with the file, wherever that takes it. */
function distinctTitles(runs: readonly PerfRun[]): (name: CaseName) => string {
  const repeated = new Set<string>();
  for (const { results, failures } of runs) {
    const files = new Map<string, string | undefined>();
    for (const name of [...results, ...failures]) {
      const title = titleOf(name);
      if (files.has(title) && files.get(title) !== name.file) repeated.add(title);
      files.set(title, name.file);
    }
  }
  return (name) => (repeated.has(titleOf(name)) ? `${name.file}: ${titleOf(name)}` : titleOf(name));
}

/**
 * Pairs the cases of two runs by title. A case is `slower` or `faster` if its median changed by more
 * than the threshold, and both its whole confidence interval and its minimum by more than half that.
 */
export function compareRuns(
  older: PerfRun,
  newer: PerfRun,
  options: CompareOptions = {},
): Comparison[] {
  checkOptions('compareRuns', options);
  const threshold = checkNumber('compareRuns', 'threshold', options.threshold ?? 0.1, 0);
  const distinct = distinctTitles([older, newer]);
  const [olds, news] = [older, newer].map(
    (run) => new Map(run.results.map((one) => [distinct(one), one])),
  );
  const failed = new Set(newer.failures.map(distinct));
  return [...new Set([...news.keys(), ...failed, ...olds.keys()])].map((title) => {
    const [before, after] = [olds.get(title), news.get(title)];
    if (failed.has(title)) return { title, before, verdict: 'failed' };
    if (before && after) return { title, before, after, ...judge(before, after, threshold) };
    return { title, before, after, verdict: after ? 'added' : 'removed' };
  });
}
