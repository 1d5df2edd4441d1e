/** How jobs are named in Redis, and what a worker accepts from there. */
import { isAbsolute } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { digestOfText } from '../batch/digest.js';
import { type Job, MAX_TIMEOUT, type Task } from '../batch/job.js';
import { isScratchFolder } from '../batch/scratch.js';
import { filesOf, TASK_OPTIONS } from '../batch/task.js';
import { Failure } from '../output/failure.js';

/** The start of every key. A change to `Job` takes a new number, so that versions never mix. */
export const PREFIX = 'cv-batch-1';

export const BUILT_IN_QUEUE = 'commands';

/** Each version of each script has its own queue, which only the workers that have it listen to. */
export function queueOf(task: Task): string {
  if (task.command !== 'script') return BUILT_IN_QUEUE;
  const [{ path, digest }] = filesOf(task);
  return `script-${digestOfText(`${path}\n${digest}`).slice(0, 32)}`;
}

type Fields = Readonly<Record<string, unknown>>;

const fieldsOf = (value: unknown): Fields => Object(value);

const isPath = (value: unknown): value is string =>
  typeof value === 'string' && isAbsolute(value) && !value.includes('\0');

function demand(condition: boolean, reason: string): asserts condition {
  if (!condition) throw new Failure(`worker: refused a job: ${reason}`);
}

function checkTask(task: Fields, scripts: readonly Task[]): void {
  const { command } = task;
  if (command === 'script') {
    const isOwn = scripts.some((script) => isDeepStrictEqual(script, task));
    demand(isOwn, 'this worker was not started with its script');
    return;
  }
  const [, kinds] = Object.entries(TASK_OPTIONS).find(([name]) => name === command) ?? [];
  demand(kinds !== undefined, 'its command is not a built-in one');
  const [options, digests] = [task.options, task.digests].map(fieldsOf);
  demand(options === task.options && digests === task.digests, 'it has no options');
  for (const name of Object.keys({ ...kinds, ...options, ...digests })) {
    demand(Object.hasOwn(kinds, name), `${command} has no option ${name}`);
    const [kind, value, digest] = [kinds[name], options[name], digests[name]];
    if (kind.endsWith('?') && value === undefined && digest === undefined) continue;
    const fits = kind.startsWith('file')
      ? isPath(value) && typeof digest === 'string'
      : kind.startsWith(typeof value) && digest === undefined;
    demand(fits, `its option ${name} is not a ${kind.replace('?', '')}`);
  }
}

/** Checks what came from the queue. `scripts` are the only ones that it may ask for. */
export function readJob(data: unknown, scripts: readonly Task[]): Job {
  const { task, input, scratch, timeout, force } = fieldsOf(data);
  checkTask(fieldsOf(task), scripts);
  demand(isPath(input), 'its input is not an absolute path');
  demand(isPath(scratch) && isScratchFolder(scratch), "its folder is not a batch's");
  const isInRange = typeof timeout === 'number' && timeout > 0 && timeout <= MAX_TIMEOUT;
  demand(isInRange, 'its timeout is out of range');
  return { task: task as Task, input, scratch, timeout, force: force === true };
}
