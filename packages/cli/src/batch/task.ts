/** The options that each command takes in a batch. */
import { realpath } from 'node:fs/promises';
import { digestOfFile } from './digest.js';
import type { Task } from './job.js';

/** A `?` marks an option that may be left out. */
type Kind = `${'file' | 'string' | 'number'}${'' | '?'}`;

export const TASK_OPTIONS: Readonly<Record<Task['command'], Readonly<Record<string, Kind>>>> = {
  align: { to: 'file', detector: 'string' },
  features: { detector: 'string', settings: 'file?' },
  undistort: { camera: 'file', alpha: 'number?', side: 'string?', encoding: 'string?' },
  detect: { cascade: 'file?', scale: 'number?', neighbours: 'number?', minSize: 'number?' },
  script: { script: 'file' },
};

/** Takes a command's options from its flags, and notes what the files among them hold. */
export async function makeTask(
  command: Task['command'],
  flags: Readonly<Record<string, string | number | undefined>>,
): Promise<Task> {
  const options: Record<string, string | number> = {};
  const digests: Record<string, string> = {};
  for (const [name, kind] of Object.entries(TASK_OPTIONS[command])) {
    const value = flags[name];
    if (value === undefined) continue;
    if (kind.startsWith('file')) digests[name] = await digestOfFile(String(value));
    options[name] = name in digests ? await realpath(String(value)) : value;
  }
  return { command, options, digests };
}

/** The files that a task reads besides its input. */
export const filesOf = ({ options, digests }: Task) =>
  Object.entries(digests).map(([name, digest]) => ({ path: String(options[name]), digest }));
