import { accessSync, constants } from 'node:fs';
import { dirname } from 'node:path';
import { CvError } from '@cv/core';
import { fileError, writeFileWhole } from '@cv/core/internal';
import { titleOf } from '../params/labels.js';
import { machineLine } from '../run/machine.js';
import type { Failure, PerfResult } from '../run/results.js';
import { type RunOptions, runPerfTests } from '../run/run.js';
import { formatRatio, formatTable, formatThroughput, formatTime } from '../text/format.js';
import { STATISTICS_HEADINGS, statisticsCells } from '../text/result-cells.js';

export interface RunFlags extends Omit<RunOptions, 'files' | 'clock' | 'onProgress'> {
  backend?: string;
  json?: string;
  table: boolean;
}

function peersText({ peers }: PerfResult): string {
  return peers
    .map(({ name, median, ratio }) => `${name} ${formatTime(median)} (${formatRatio(ratio)})`)
    .join(', ');
}

function showProgress(outcome: PerfResult | Failure, done: number, total: number): void {
  const count = `[${String(done).padStart(String(total).length)}/${total}]`;
  const figures =
    'error' in outcome ? ['FAILED'] : [formatTime(outcome.median), peersText(outcome)];
  console.error(`${count} ${titleOf(outcome)}: ${figures.filter(Boolean).join('; ')}`);
}

function resultTable(results: readonly PerfResult[]): string {
  const peers = results.some((result) => result.peers.length > 0)
    ? 'peers (their time ÷ ours)'
    : '';
  return formatTable([
    ['test', ...STATISTICS_HEADINGS, 'throughput', peers],
    ...results.map((result) => [
      titleOf(result),
      ...statisticsCells(result),
      formatThroughput(result.throughput),
      peersText(result),
    ]),
  ]);
}

/** A mistyped path should not come to light only after the whole run. */
function requireFolderOf(path: string): void {
  try {
    accessSync(dirname(path), constants.W_OK);
  } catch (cause) {
    throw fileError('cv-perf', 'write', path, cause);
  }
}

/** Gives the exit code. */
export async function runCommand(files: string[], flags: RunFlags): Promise<number> {
  const { backend, json, table, ...options } = flags;
  if (json) requireFolderOf(json);
  if (backend) process.env.CV_BACKEND = backend;
  const run = await runPerfTests({ ...options, files, onProgress: showProgress });
  const { results, failures } = run;
  if (results.length + failures.length === 0) {
    const cause = flags.filter ? 'no test matches the filter' : 'no test is declared';
    throw new CvError('BAD_ARGUMENT', `cv-perf: ${cause} in ${files.join(', ')}`);
  }
  if (table && results.length > 0) {
    console.log(`\n${machineLine(run.machine)}\n\n${resultTable(results)}`);
  }
  for (const failure of failures) console.log(`\nFAILED ${titleOf(failure)}\n${failure.error}`);
  if (table) console.log(`\n${results.length} passed, ${failures.length} failed`);
  if (json) writeFileWhole('cv-perf', json, (write) => write(`${JSON.stringify(run, null, 2)}\n`));
  return failures.length > 0 ? 1 : 0;
}
