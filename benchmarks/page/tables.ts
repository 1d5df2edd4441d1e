/** The Markdown tables of docs/performance.md. */
import { formatRatio, formatTime } from '@cv/perf/internal';
import { type Figure, notesOf, ratioOf, type Score } from '../command/figures.js';
import type { Columns } from './records.js';

/** Keeps a workload's name from being read as Markdown or HTML. */
const plain = (text: string): string =>
  text.replace(/[\\|*`<>[\]&]|(?<![a-z\d])_|_(?![a-z\d])/gi, '\\$&').replace(/\s+/g, ' ');

export function markdownTable([headings, ...rows]: readonly (readonly string[])[]): string {
  return [headings, headings.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

/** A loss is bold. */
const ratioText = (ratio: number): string =>
  ratio < 1 ? `**${formatRatio(ratio)}**` : formatRatio(ratio);

function figureText(figure: Figure | undefined): string {
  if (!figure) return '';
  const { ours, peer } = figure;
  const ratio = ratioOf(figure);
  const release = peer?.name.match(/ ([\d.]+)$/)?.[1];
  const times =
    peer && ratio
      ? `${ratioText(ratio)} (${formatTime(ours)} / ${formatTime(peer.time)}${release ? `, ${release}` : ''})`
      : formatTime(ours);
  return [times, plain(notesOf(figure))].filter(Boolean).join('<br>');
}

export function scoreText(score: Score | undefined): string {
  if (!score) return '';
  const { mean, lowest, count } = score;
  return count === 1
    ? ratioText(mean)
    : `${ratioText(mean)}; lowest ${ratioText(lowest.ratio)} (${plain(lowest.name)})`;
}

/** For each workload that does or does not count, its figure in each column. */
export function figuresByName(
  columns: Columns<Figure[]>,
  counts: boolean,
): [name: string, figures: (Figure | undefined)[]][] {
  const lists = Object.values(columns).map(({ figures }) =>
    figures.filter((figure) => figure.counts === counts),
  );
  const names = new Set(lists.flat().map(({ name }) => name));
  return [...names].map((name) => [
    name,
    lists.map((list) => list.find((figure) => figure.name === name)),
  ]);
}

/** Undefined if there are no such workloads. */
export function workloadTable(columns: Columns<Figure[]>, counts: boolean): string | undefined {
  const rows = figuresByName(columns, counts).map(([name, figures]) => [
    plain(name),
    ...figures.map(figureText),
  ]);
  return rows.length > 0
    ? markdownTable([['workload', ...Object.keys(columns)], ...rows])
    : undefined;
}

/** When, where and how the columns were measured: one line for each different answer. */
export function provenance(columns: Columns<unknown>): string {
  const groups = new Map<string, string[]>();
  for (const [name, { date, machine, command }] of Object.entries(columns)) {
    const line = `\`${command}\` on ${date}; ${plain(machine)}`;
    groups.set(line, [...(groups.get(line) ?? []), name]);
  }
  return [...groups].map(([line, names]) => `- ${names.join(', ')}: ${line}`).join('\n');
}
