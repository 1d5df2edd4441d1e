import type { Statistics } from '../statistics/summary.js';
import { formatTime } from './format.js';

export const STATISTICS_HEADINGS = ['samples', 'min', 'median', 'mean', 'geomean', 'deviation'];

/** Statistics as cells of text, for the terminal and the report alike. */
export function statisticsCells({
  samples,
  min,
  median,
  mean,
  geometricMean,
  deviation,
}: Statistics): string[] {
  return [String(samples), ...[min, median, mean, geometricMean, deviation].map(formatTime)];
}
