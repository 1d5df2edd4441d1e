/**
 * Thread pools spin for a while after their last job: @cv's for a fraction of a millisecond,
 * OpenBLAS's for tens of them. The next side to be sampled would share its cores with that.
 */
import { existsSync, readdirSync, readFileSync } from 'node:fs';

const LONGEST_WAIT = 250;
const POLL = 0.2;
/** Where the system does not show the state of threads, this pause has to do. */
const BLIND_WAIT = 2;

const neverSignalled = new Int32Array(new SharedArrayBuffer(4));

function sleep(milliseconds: number): void {
  Atomics.wait(neverSignalled, 0, 0, milliseconds);
}

function isRunning(folder: string): boolean {
  try {
    const stat = readFileSync(`${folder}/stat`, 'latin1');
    return stat[stat.lastIndexOf(')') + 2] === 'R';
  } catch {
    return false; // The thread has just ended.
  }
}

/** Blocks until no thread of a process is running, its main thread aside. */
export function waitUntilIdle(pid: number): void {
  const tasks = `/proc/${pid}/task`;
  if (!existsSync(tasks)) {
    sleep(BLIND_WAIT);
    return;
  }
  const deadline = performance.now() + LONGEST_WAIT;
  for (const thread of readdirSync(tasks)) {
    if (Number(thread) === pid) continue;
    while (isRunning(`${tasks}/${thread}`) && performance.now() < deadline) sleep(POLL);
  }
}
