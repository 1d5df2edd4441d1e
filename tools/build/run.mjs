// Running the build's programs.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

const path = [join(root, 'node_modules/.bin'), process.env.PATH].join(delimiter);

/** Ends the build with a message for people. */
export function stop(message) {
  console.error(message);
  process.exit(1);
}

/** Whether `command` is on the PATH. */
export function isInstalled(command) {
  const suffixes = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];
  return path
    .split(delimiter)
    .some((folder) => suffixes.some((end) => existsSync(join(folder, command + end))));
}

/**
 * Runs a program in the project's root, and ends the build if it fails. Its output goes to standard
 * error, which leaves standard output to `pnpm start`; with `quiet`, it shows only on failure.
 */
export function run(command, args, { quiet = false, cwd = root, env = {} } = {}) {
  const result = spawnSync(command, args, {
    cwd,
    env: { ...process.env, PATH: path, ...env },
    stdio: quiet ? 'pipe' : ['ignore', 2, 2],
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    shell: process.platform === 'win32' && command !== 'cmake',
  });
  if (result.error?.code === 'ENOENT') stop(`The build needs ${command}, which is not installed.`);
  if (result.status === 0) return result.stdout;
  stop(`${result.stdout ?? ''}${result.stderr ?? ''}${command} ${args.join(' ')} failed.`);
}
