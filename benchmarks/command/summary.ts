import { formatRatio, formatTable, formatTime } from '@cv/perf/internal';
import { type Figure, notesOf, ratioOf, scoreOf } from './figures.js';

function rowOf(figure: Figure): string[] {
  const { name, counts, ours, peer } = figure;
  const ratio = ratioOf(figure);
  return [
    counts ? name : `${name} (extra)`,
    formatTime(ours),
    peer ? formatTime(peer.time) : '',
    ratio ? formatRatio(ratio) : '',
    [peer?.name, notesOf(figure)].filter(Boolean).join('; '),
  ];
}

/** One suite's figures in one configuration, for the terminal. */
export function summaryOf(heading: string, figures: readonly Figure[]): string {
  const table = formatTable([[heading, 'ours', 'peer', 'ratio', ''], ...figures.map(rowOf)]);
  const score = scoreOf(figures);
  if (!score) return table;
  const lowest = `${formatRatio(score.lowest.ratio)} (${score.lowest.name})`;
  return `${table}\nGeometric mean of ${score.count}: ${formatRatio(score.mean)}; lowest: ${lowest}`;
}
