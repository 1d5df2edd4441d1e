import { COMPARISON_HEADINGS, comparisonCells } from '../compare/cells.js';
import { compareRuns } from '../compare/compare.js';
import { titleOf } from '../params/labels.js';
import { machineLine } from '../run/machine.js';
import type { PerfResult, PerfRun } from '../run/results.js';
import type { Statistics } from '../statistics/summary.js';
import { formatRatio, formatThroughput } from '../text/format.js';
import { type Markup, markup } from '../text/markup.js';
import { STATISTICS_HEADINGS, statisticsCells } from '../text/result-cells.js';
import { changeBar, spreadOf, timeBar, trace } from './charts.js';
import { STYLE } from './style.js';

/** A run, and what to call it. */
export interface LabelledRun {
  label: string;
  run: PerfRun;
}

interface Entry {
  label: string;
  result: PerfResult;
}

const row = (kind: string, cells: readonly (string | Markup)[]): Markup =>
  markup`<tr class="${kind}">${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`;

function table(title: string, headings: readonly string[], rows: readonly Markup[]): Markup {
  return markup`<h2>${title}</h2>
<section><table><tr>${headings.map((heading) => markup`<th>${heading}</th>`)}</tr>
${rows}</table></section>\n`;
}

function overview({ label, run }: LabelledRun): Markup {
  const { machine, results, failures, date } = run;
  const when = date.replace(/T(\d\d:\d\d).*Z$/, ' $1 UTC');
  const counts = `${results.length} passed, ${failures.length} failed`;
  return markup`<p><b>${label}</b>: ${counts}; ${when}; ${machineLine(machine)}; ${machine.system}</p>\n`;
}

function failureList(runs: readonly LabelledRun[]): Markup | undefined {
  const items = runs.flatMap(({ label, run }) =>
    run.failures.map(
      (failure) =>
        markup`<b class="failed">${titleOf(failure)}</b>${runs.length > 1 && ` in ${label}`}<pre>${failure.error}</pre>\n`,
    ),
  );
  return items.length > 0 ? markup`<h2>Failures</h2>\n${items}` : undefined;
}

function changeTable(older: LabelledRun, newer: LabelledRun): Markup {
  const comparisons = compareRuns(older.run, newer.run);
  const widest = comparisons.reduce(
    (most, { ratio = 1 }) => Math.max(most, ratio, 1 / ratio),
    1.25,
  );
  const rows = comparisons.map((comparison) => {
    const { verdict, ratio, interval } = comparison;
    const [title, ...cells] = comparisonCells(comparison);
    return row(verdict, [title, ratio ? changeBar(ratio, interval, 1.05 * widest) : '', ...cells]);
  });
  const [first, ...others] = COMPARISON_HEADINGS;
  return table(`From ${older.label} to ${newer.label}`, [first, '', ...others], rows);
}

/** The cases of one test, with their peers, on one scale. */
function testTable(name: string, entries: readonly Entry[]): Markup {
  const longest = entries
    .flatMap(({ result }) => [result, ...result.peers])
    .reduce((most, statistics) => Math.max(most, spreadOf(statistics)[1]), 0);
  const cells = (statistics: Statistics) => [
    timeBar(statistics, longest),
    trace(statistics),
    ...statisticsCells(statistics),
  ];
  const rows = entries.flatMap(({ label, result }) => [
    row('own', [label, ...cells(result), formatThroughput(result.throughput)]),
    ...result.peers.map((peer) => {
      const kind = peer.yardstick ? '' : peer.ratio < 1 ? 'slower' : 'faster';
      const ratio = markup`<span class="${kind}">ratio ${formatRatio(peer.ratio)}</span>`;
      return row('peer', [peer.name, ...cells(peer), ratio]);
    }),
  ]);
  return table(name, ['', 'time', 'in order', ...STATISTICS_HEADINGS, 'throughput'], rows);
}

function testTables(runs: readonly LabelledRun[]): Markup[] {
  const tests = new Map<string, Map<string, Entry[]>>();
  for (const { label, run } of runs) {
    for (const result of run.results) {
      const cases = tests.get(result.name) ?? new Map<string, Entry[]>();
      const params = result.params.join(', ') || result.name;
      const entry = { label: runs.length > 1 ? `${params} · ${label}` : params, result };
      tests.set(result.name, cases.set(params, [...(cases.get(params) ?? []), entry]));
    }
  }
  return [...tests].map(([name, cases]) => testTable(name, [...cases.values()].flat()));
}

/** One page with no scripts and no links to other files. Of several runs, it compares the first and last. */
export function renderReport(runs: readonly LabelledRun[]): string {
  const hasPeers = runs.some(({ run }) => run.results.some(({ peers }) => peers.length > 0));
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>Performance report</title>
<style>${STYLE}</style>
<h1>Performance report</h1>
${runs.map(overview)}
<p>Bars show the median time of a call, and whiskers the 10th to 90th percentile.
${hasPeers && "A ratio is the peer's time over the test's: above 1×, the test is the faster."}</p>
${failureList(runs)}
${runs.length > 1 && changeTable(runs[0], runs[runs.length - 1])}
${testTables(runs)}
</html>
`.source;
}
