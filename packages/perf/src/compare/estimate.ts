import {
  geometricMean,
  medianError,
  type Statistics,
  summarize,
  Z_95,
} from '../statistics/summary.js';

/** What one or more runs say about the time of a case. */
export interface Estimate {
  median: number;
  min: number;
  /** The standard error of the median's logarithm. */
  error: number;
  /** The degrees of freedom behind `error`; 0 if the samples are too few to give one. */
  freedom: number;
}

const FEWEST_SAMPLES = 3;
const BLOCKS = 5;

/** The standard error of the mean of the logarithms. */
function scatter(values: readonly number[]): number {
  const centre = geometricMean(values);
  const squares = values.reduce((sum, value) => sum + Math.log(value / centre) ** 2, 0);
  return Math.sqrt(squares / (values.length - 1) / values.length);
}

/** Noise comes in spells, so samples are not independent; the medians of long blocks nearly are. */
function errorWithin(times: readonly number[]): number {
  if (times.length < BLOCKS * BLOCKS) return medianError(times);
  const edge = (block: number): number => Math.floor((block * times.length) / BLOCKS);
  const medians = Array.from(
    { length: BLOCKS },
    (_, i) => summarize(times.slice(edge(i), edge(i + 1))).median,
  );
  return Math.max(medianError(times), scatter(medians));
}

/** Only several runs show how much the machine varies from one to the next. */
export function estimateOf(runs: readonly Statistics[]): Estimate {
  const medians = runs.map((run) => run.median);
  const min = Math.min(...runs.map((run) => run.min));
  if (runs.length > 1) {
    return {
      median: geometricMean(medians),
      min,
      error: scatter(medians),
      freedom: runs.length - 1,
    };
  }
  const [{ median, times }] = runs;
  const freedom = times.length < FEWEST_SAMPLES ? 0 : times.length - 1;
  return { median, min, error: errorWithin(times), freedom };
}

/** The 95% point of Student's t, by the Cornish–Fisher expansion (Abramowitz and Stegun, 26.7.5). */
function studentT(freedom: number): number {
  const z = Z_95;
  const terms = [
    z,
    (z ** 3 + z) / 4,
    (5 * z ** 5 + 16 * z ** 3 + 3 * z) / 96,
    (3 * z ** 7 + 19 * z ** 5 + 17 * z ** 3 - 15 * z) / 384,
    (79 * z ** 9 + 776 * z ** 7 + 1482 * z ** 5 - 1920 * z ** 3 - 945 * z) / 92160,
  ];
  return terms.reduce((sum, term, power) => sum + term / freedom ** power, 0);
}

/** Half the width of the 95% interval of the logarithm of their ratio, by Welch's method. */
export function reachOf(a: Estimate, b: Estimate): number | undefined {
  if (a.freedom === 0 || b.freedom === 0) return undefined;
  const error = Math.hypot(a.error, b.error);
  if (error === 0) return 0;
  return error * studentT(error ** 4 / (a.error ** 4 / a.freedom + b.error ** 4 / b.freedom));
}
