/** A whole batch: finds the inputs, skips what is done, and hands the rest to a runner. */
import { basename, dirname, sep } from 'node:path';
import { Failure } from '../output/failure.js';
import { withProgress } from '../output/progress.js';
import type { Terminal } from '../output/terminal.js';
import { counted } from '../output/words.js';
import type { QueueAddress } from '../queue/address.js';
import { QueueRunner } from '../queue/runner.js';
import { findInputs, type Input } from './inputs.js';
import { failedWith, type Job, type Runner, type Task } from './job.js';
import { Pool } from './pool.js';
import { Results } from './results.js';
import { openScratch } from './scratch.js';
import { onInterrupt } from './signals.js';
import { Slots } from './slots.js';
import { type Entry, Tally } from './tally.js';
import { filesOf } from './task.js';
import { prepare } from './work.js';

export interface BatchOptions {
  out: string;
  workers: number;
  timeout: number;
  queue?: QueueAddress;
  force?: boolean;
  json?: boolean;
}

/** How many inputs are compared with their results at a time. */
const COMPARISONS = 8;

/** What would fail for every input fails here, once. */
async function startRunner(task: Task, options: BatchOptions, tally: Tally): Promise<Runner> {
  if (options.queue) {
    if (task.command !== 'script') await prepare(task);
    return QueueRunner.start(options.queue, task, tally.warn);
  }
  const pool = await Pool.start(options.workers, tally.warn);
  try {
    await pool.check(task);
    return pool;
  } catch (error) {
    await pool.close();
    throw error;
  }
}

/** An edited `keypoints.yml`, say, must not be replaced by the run that takes it for its settings. */
function requireFilesKept(out: string, task: Task, inputs: readonly Input[]): void {
  for (const { path } of filesOf(task).filter((file) => file.path.startsWith(out))) {
    if (inputs.some((input) => path.startsWith(new Results(out, task, input.path).folder + sep)))
      throw new Failure(`batch: ${path} is among the results to be replaced; copy it elsewhere`);
  }
}

async function runAll(
  inputs: readonly Input[],
  shared: Omit<Job, 'input'>,
  runner: Runner,
  tally: Tally,
): Promise<void> {
  const comparisons = new Slots(COMPARISONS);

  async function settle({ name: input, path, error }: Input): Promise<Entry> {
    if (error) return { input, status: 'failed', error };
    const results = new Results(dirname(shared.scratch), shared.task, path);
    const known = shared.force
      ? undefined
      : await comparisons.run(() => results.current()).catch(failedWith);
    const outcome = known ?? (await runner.run({ ...shared, input: path }));
    if ('error' in outcome) return { input, status: 'failed', error: outcome.error };
    const output = basename(results.folder);
    return { input, status: known ? 'skipped' : 'done', output, result: outcome.result };
  }

  // The lanes share one iterator, so no more jobs exist at a time than the runner has room for.
  const remaining = inputs.values();
  const lanes = Array.from({ length: runner.capacity }, async () => {
    for (const input of remaining) tally.add(await settle(input));
  });
  const broken = (await Promise.allSettled(lanes)).find((lane) => lane.status === 'rejected');
  if (broken) throw broken.reason;
}

/** Throws a Failure, after the counts, unless every input is done or skipped. */
export async function runBatch(
  task: Task,
  args: readonly string[],
  options: BatchOptions,
  terminal: Terminal,
): Promise<void> {
  const tally = new Tally(terminal, options);
  const runner = await startRunner(task, options, tally);
  try {
    await runInFolder(task, args, options, runner, tally, terminal);
  } finally {
    await runner.close();
  }
  const { failed } = tally.counts;
  if (failed > 0) throw new Failure(`batch: ${counted(failed, 'input')} failed`);
}

async function runInFolder(
  task: Task,
  args: readonly string[],
  { out, timeout, force = false }: BatchOptions,
  runner: Runner,
  tally: Tally,
  terminal: Terminal,
): Promise<void> {
  const scratch = openScratch(out);
  let stopListening = () => {};
  try {
    const inputs = findInputs(args, dirname(scratch.path));
    if (inputs.length === 0)
      throw new Failure('batch: these inputs are all results in --out; choose another');
    requireFilesKept(dirname(scratch.path), task, inputs);
    stopListening = onInterrupt((signal) => {
      scratch.remove();
      tally.warn('batch: interrupted; the same command will go on from here');
      tally.printCounts();
      // Unlike an exit, this waits for no thread.
      process.nextTick(() => process.kill(process.pid, signal));
    });
    await withProgress(terminal, 'Processing', (report, above) => {
      tally.showProgress(inputs.length, report, above);
      return runAll(inputs, { task, scratch: scratch.path, timeout, force }, runner, tally);
    }).finally(() => tally.printCounts());
  } finally {
    stopListening();
    scratch.remove();
  }
}
