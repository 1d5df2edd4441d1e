import { CvError } from '@cv/core';
import { writeFileWhole } from '@cv/core/internal';
import { titleOf } from '../params/labels.js';
import { machineLine } from '../run/machine.js';
import type { Failure, PerfResult } from '../run/results.js';
import { type RunOptions, runPerfTests } from '../run/run.js';
import { formatRatio, formatTable, formatThroughput, formatTime } from './format.js';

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
    ['test', 'samples', 'min', 'median', 'mean', 'geomean', 'deviation', 'throughput', peers],
    ...results.map((result) => [
      titleOf(result),
      String(result.samples),
      ...[result.min, result.median, result.mean, result.geometricMean, result.deviation].map(
        formatTime,
      ),
      formatThroughput(result.throughput),
      peersText(result),
    ]),
  ]);
}

/** Gives the exit code. */
export async function runCommand(files: string[], flags: RunFlags): Promise<number> {
  const { backend, json, table, ...options } = flags;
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
