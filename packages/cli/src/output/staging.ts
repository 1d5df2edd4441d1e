import { mkdirSync, mkdtempSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { constants } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileError } from '@cv/core/internal';
import { Failure } from './failure.js';

const look = (path: string) => stat(path).catch(() => undefined);

async function checkTargets(
  command: string,
  targets: readonly string[],
  inputs: readonly string[],
) {
  const sources = await Promise.all(inputs.map(look));
  for (const path of targets) {
    const existing = await look(path);
    if (!existing) continue;
    if (existing.isDirectory())
      throw new Failure(`${command}: cannot write ${path}: it is a folder`);
    if (sources.some((source) => source?.ino === existing.ino && source.dev === existing.dev)) {
      const reason = `${path} is an input, and would be overwritten; choose another --out`;
      throw new Failure(`${command}: ${reason}`);
    }
  }
}

/** Removes `folder` and its parents up to `last`, as far as they are empty. */
function removeEmpty(folder: string, last: string): void {
  try {
    for (let path = folder; path.length >= last.length; path = dirname(path)) rmdirSync(path);
  } catch {
    // It holds the results, or something else.
  }
}

/** Ends the program as the signal would, but by way of its `exit` listeners. */
const exitOn = (signal: NodeJS.Signals) => process.exit(128 + constants.signals[signal]);

/**
 * Lets `produce` write a file for each of `names`, at the paths that it is given, and then moves all
 * of them into `folder`. A failure or Ctrl-C leaves none. None may replace one of the `inputs`.
 */
export async function produceResults<Result>(
  command: string,
  folder: string,
  names: readonly string[],
  inputs: readonly string[],
  produce: (paths: string[]) => Promise<Result>,
): Promise<Result> {
  const targets = names.map((name) => join(folder, name));
  await checkTargets(command, targets, inputs);
  let [created, staging]: (string | undefined)[] = [];
  const tidy = () => {
    if (staging) rmSync(staging, { recursive: true, force: true });
    if (created) removeEmpty(resolve(folder), created);
  };
  process.on('exit', tidy).on('SIGINT', exitOn).on('SIGTERM', exitOn);
  try {
    created = mkdirSync(resolve(folder), { recursive: true });
    staging = mkdtempSync(join(folder, '.cv-'));
    const paths = names.map((name) => join(staging ?? folder, name));
    const result = await produce(paths);
    for (const [i, path] of paths.entries()) renameSync(path, targets[i]);
    return result;
  } catch (cause) {
    const isSystemError = cause instanceof Error && 'syscall' in cause;
    throw isSystemError ? fileError(command, 'write to', folder, cause) : cause;
  } finally {
    process.off('exit', tidy).off('SIGINT', exitOn).off('SIGTERM', exitOn);
    tidy();
  }
}
