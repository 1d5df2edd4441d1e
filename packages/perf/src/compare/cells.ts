import { formatChange, formatTime } from '../text/format.js';
import type { Comparison } from './compare.js';

export const COMPARISON_HEADINGS = ['test', 'old', 'new', 'change', '95% interval', 'verdict'];

/** A comparison as a row of text, for the terminal and the report alike. */
export function comparisonCells({
  title,
  before,
  after,
  ratio,
  interval,
  verdict,
}: Comparison): string[] {
  return [
    title,
    before ? formatTime(before) : '',
    after ? formatTime(after) : '',
    ratio === undefined ? '' : formatChange(ratio),
    interval?.map(formatChange).join(' to ') ?? '',
    verdict,
  ];
}
