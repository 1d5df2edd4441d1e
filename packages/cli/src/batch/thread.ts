/** The entry point of a pool's threads. package.json names it `#batch-thread`. */
import { randomUUID } from 'node:crypto';
import { mkdir, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { fileError } from '@cv/core/internal';
import { Failure } from '../output/failure.js';
import { digestOfFile } from './digest.js';
import { failedWith, type Job, type Outcome, type Task } from './job.js';
import { Results } from './results.js';
import { prepare, type Work } from './work.js';

// What a script prints must not get between the lines of --json.
process.stdout.write = process.stderr.write.bind(process.stderr);

let prepared: { key: string; work: Work } | undefined;

async function workFor(task: Task): Promise<Work> {
  const key = JSON.stringify(task);
  if (prepared?.key !== key) prepared = { key, work: await prepare(task) };
  return prepared.work;
}

function asJson(result: unknown): unknown {
  try {
    const text = JSON.stringify(result);
    return text === undefined ? undefined : JSON.parse(text);
  } catch (cause) {
    throw new Failure(`batch: the script's result is not JSON: ${failedWith(cause).error}`);
  }
}

async function perform({ task, input, scratch, force }: Job): Promise<Outcome> {
  const out = dirname(scratch);
  const staging = join(scratch, randomUUID());
  await mkdir(staging).catch((cause) => {
    if (cause.code !== 'ENOENT') throw fileError('batch', 'write to', out, cause);
    throw new Failure(
      `batch: ${hostname()} sees no batch in ${out}: it has ended, or the folder is not shared`,
    );
  });
  try {
    const results = new Results(out, task, input);
    // Another run may have done it, or a worker that was killed before it could say so.
    const current = force ? undefined : await results.current();
    if (current) return current;
    // Taken first, so that a change during the work shows at the next run.
    const digest = await digestOfFile(input);
    const work = await workFor(task);
    const result = asJson(await work({ input, out: staging }));
    await results.commit(staging, digest, result).catch((cause) => {
      throw cause instanceof Failure ? cause : fileError('batch', 'write', results.folder, cause);
    });
    return { result };
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

/** The thread may be ended as soon as it has answered, so what it has printed goes first. */
async function answer(outcome: Promise<Outcome>): Promise<Outcome> {
  const settled = await outcome.catch(failedWith);
  if (process.stderr.writableLength > 0)
    await new Promise((resolve) => process.stderr.write('', resolve));
  return settled;
}

export const run = (job: Job): Promise<Outcome> => answer(perform(job));

export const check = (task: Task): Promise<Outcome> => answer(workFor(task).then(() => ({})));
