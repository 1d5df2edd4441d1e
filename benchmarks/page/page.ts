/** Rewrites the marked parts of docs/performance.md, and its charts, from the recorded figures. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CvError } from '@cv/core';
import { BATCH, type BatchFigures } from '../batch/batch.js';
import { type Figure, ratioOf, scoreOf } from '../command/figures.js';
import { COSTS, type Costs, costRows } from '../costs/costs.js';
import { type ChartRow, ratioChart } from './chart.js';
import {
  byConfiguration,
  type Columns,
  readColumns,
  recordedSuites,
  writeText,
} from './records.js';
import { figuresByName, markdownTable, provenance, scoreText, workloadTable } from './tables.js';

const PAGE = 'docs/performance.md';

const paragraphs = (...parts: (string | false | undefined)[]): string =>
  parts.filter(Boolean).join('\n\n');

/** Writes a chart, and gives the Markdown that shows it. */
function chart(
  root: string,
  name: string,
  title: string,
  series: string[],
  rows: ChartRow[],
): string | undefined {
  const measured = rows.filter(({ ratios }) => ratios.some(Boolean));
  if (measured.length === 0) return undefined;
  writeText(join(root, `docs/charts/${name}.svg`), ratioChart(title, series, measured));
  return `![${title}: the peer's time over ours](charts/${name}.svg)`;
}

function suitePart(root: string, suite: string, columns: Columns<Figure[]>): string {
  const rows = figuresByName(columns, true).map(([name, figures]) => ({
    name,
    ratios: figures.map((figure) => figure && ratioOf(figure)),
  }));
  const [counted, extras] = [workloadTable(columns, true), workloadTable(columns, false)];
  return paragraphs(
    chart(root, suite, suite, Object.keys(columns), rows),
    counted,
    counted && extras
      ? paragraphs(
          '<details><summary>Extras, which count towards no mean</summary>',
          extras,
          '</details>',
        )
      : extras,
    provenance(columns),
  );
}

function costsPart(columns: Columns<Costs>): string {
  const costs = Object.entries(columns).map(([name, { figures }]) => [name, figures]);
  return paragraphs(markdownTable(costRows(Object.fromEntries(costs))), provenance(columns));
}

function batchPart(columns: Columns<BatchFigures>): string {
  const tables = Object.values(columns).map(({ figures }) => markdownTable(figures));
  return paragraphs(...tables, provenance(columns));
}

function summaryPart(root: string, suites: ReadonlyMap<string, Columns<Figure[]>>): string {
  const all = [...suites.values()];
  const series = [...new Set(all.flatMap((columns) => Object.keys(columns)))].sort(byConfiguration);
  const scoresOf = (some: Columns<Figure[]>[]) =>
    series.map((name) => scoreOf(some.flatMap((columns) => columns[name]?.figures ?? [])));
  const rows = [...suites]
    .map(([name, columns]) => ({ name, cell: `[${name}](#${name})`, scores: scoresOf([columns]) }))
    .filter(({ scores }) => scores.some(Boolean));
  if (rows.length === 0) return '';
  if (rows.length > 1)
    rows.push({ name: 'all workloads', cell: 'all workloads', scores: scoresOf(all) });
  const means = rows.map(({ name, scores }) => ({
    name,
    ratios: scores.map((score) => score?.mean),
  }));
  return paragraphs(
    chart(root, 'summary', 'Geometric means', series, means),
    markdownTable([
      ['suite', ...series],
      ...rows.map(({ cell, scores }) => [cell, ...scores.map(scoreText)]),
    ]),
  );
}

/** Replaces what lies between a part's markers. A new part goes at the end, under a heading. */
export function withPart(page: string, name: string, content: string): string {
  const [open, close] = [`<!-- figures: ${name} -->`, `<!-- end: ${name} -->`];
  const part = paragraphs(open, content, close);
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 && end < 0) return `${paragraphs(page.trimEnd(), `### ${name}`, part)}\n`;
  if (start >= 0 && end > start)
    return page.slice(0, start) + part + page.slice(end + close.length);
  throw new CvError('BAD_FILE', `bench: ${PAGE} must hold ${open} and then ${close}`);
}

export function rewritePage(root: string): void {
  let page = readFileSync(join(root, PAGE), 'utf8');
  const suites = new Map<string, Columns<Figure[]>>();
  for (const suite of recordedSuites(root)) {
    if (suite === COSTS) page = withPart(page, suite, costsPart(readColumns(root, suite)));
    else if (suite === BATCH) page = withPart(page, suite, batchPart(readColumns(root, suite)));
    else suites.set(suite, readColumns(root, suite));
  }
  for (const [suite, columns] of suites)
    page = withPart(page, suite, suitePart(root, suite, columns));
  writeText(join(root, PAGE), withPart(page, 'summary', summaryPart(root, suites)));
}
