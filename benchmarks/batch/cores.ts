import { spawnSync } from 'node:child_process';

const canPin = spawnSync('taskset', ['--cpu-list', '0,1', 'true']).status === 0;

/**
 * The command that runs Node with `args` on these cores alone, where the system allows that. A lone
 * worker would otherwise lend its decoding and its garbage collection to the second core.
 */
export function nodeOn(cores: readonly number[], args: readonly string[]): [string, string[]] {
  if (!canPin || cores.length === 0) return [process.execPath, [...args]];
  return ['taskset', ['--cpu-list', cores.join(','), process.execPath, ...args]];
}
