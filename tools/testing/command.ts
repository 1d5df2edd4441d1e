import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { onTestFinished, vi } from 'vitest';
import { main } from '../../packages/cli/src/index.js';

/** Runs the `cv` command in this process. */
export async function cv(...args) {
  const result = { status: 0, out: '', error: '' };
  result.status = await main(args, {
    out: (text) => {
      result.out += text;
    },
    error: (text) => {
      result.error += text;
    },
  });
  return result;
}

export const BUILT_COMMAND = fileURLToPath(
  new URL('../../packages/cli/bin/cv.js', import.meta.url),
);

/** Starts a program, which ends with the test at the latest. `out` and `error` grow as it prints. */
export function startProgram(program, args, options = {}) {
  const child = spawn(program, args, options);
  const running = {
    out: '',
    error: '',
    ended: once(child, 'close').then(([status, signal]) => status ?? signal),
    /** Gives its exit status, or the signal that ended it. */
    stop(signal = 'SIGKILL') {
      child.kill(signal);
      return running.ended;
    },
  };
  child.stdout.on('data', (text) => {
    running.out += text;
  });
  child.stderr.on('data', (text) => {
    running.error += text;
  });
  onTestFinished(() => running.stop());
  return running;
}

/** Starts the built `cv` command in a process of its own. */
export const startCv = (args, options = {}) =>
  startProgram(process.execPath, [BUILT_COMMAND, ...args], options);

/** Waits for what another process will bring about. */
export const until = (condition) => vi.waitUntil(condition, { timeout: 100_000, interval: 10 });
