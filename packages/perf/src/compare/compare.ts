import { checkNumber, checkOptions } from '@cv/core/internal';
import { titleOf } from '../params/labels.js';
import type { CaseName, PerfResult, PerfRun } from '../run/results.js';
import { type Estimate, estimateOf, reachOf } from './estimate.js';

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
  /** The older median, in milliseconds. */
  before?: number;
  /** The newer median, in milliseconds. */
  after?: number;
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

function judge(before: Estimate, after: Estimate, threshold: number): Omit<Comparison, 'title'> {
  const ratio = after.median / before.median;
  const change = Math.abs(Math.log(ratio));
  const matters = change > Math.log1p(threshold);
  const reach = reachOf(before, after);
  if (reach === undefined) return { verdict: matters ? 'uncertain' : 'same', ratio };

  const interval: [number, number] = [ratio * Math.exp(-reach), ratio * Math.exp(reach)];
  if (!matters) return { verdict: 'same', ratio, interval };
  // A machine that was busier for a whole run shifts the median too, but the fastest sample less.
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

function estimatesOf(
  runs: readonly PerfRun[],
  title: (name: CaseName) => string,
): Map<string, Estimate> {
  const results = new Map<string, PerfResult[]>();
  for (const result of runs.flatMap((run) => run.results)) {
    results.set(title(result), [...(results.get(title(result)) ?? []), result]);
  }
  return new Map([...results].map(([key, list]) => [key, estimateOf(list)]));
}

/**
 * Pairs the cases of two runs by title. A case is `slower` or `faster` if its median changed by more
 * than the threshold, and both its whole confidence interval and its minimum by more than half that.
 * Given several runs of a side, the interval also covers how much those differ from each other.
 */
export function compareRuns(
  older: PerfRun | readonly PerfRun[],
  newer: PerfRun | readonly PerfRun[],
  options: CompareOptions = {},
): Comparison[] {
  checkOptions('compareRuns', options);
  const threshold = checkNumber('compareRuns', 'threshold', options.threshold ?? 0.1, 0);
  const [oldRuns, newRuns] = [[older].flat(), [newer].flat()];
  const distinct = distinctTitles([...oldRuns, ...newRuns]);
  const [olds, news] = [estimatesOf(oldRuns, distinct), estimatesOf(newRuns, distinct)];
  const failed = new Set(newRuns.flatMap((run) => run.failures).map(distinct));
  return [...new Set([...news.keys(), ...failed, ...olds.keys()])].map((title) => {
    const [before, after] = [olds.get(title), news.get(title)];
    const medians = { title, before: before?.median, after: after?.median };
    if (failed.has(title)) return { ...medians, verdict: 'failed' };
    if (before && after) return { ...medians, ...judge(before, after, threshold) };
    return { ...medians, verdict: after ? 'added' : 'removed' };
  });
}
