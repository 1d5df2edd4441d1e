import { mkdir, mkdtemp, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileError } from '@cv/core/internal';
import { Failure } from './failure.js';

const look = (path: string) => stat(path).catch(() => undefined);

/**
 * Writes all of `files` into `folder`, or none: they are moved into place only once every one is
 * whole. None may replace one of the command's `inputs`.
 */
export async function writeResults(
  command: string,
  folder: string,
  files: Readonly<Record<string, Uint8Array | string>>,
  inputs: readonly string[],
): Promise<void> {
  const names = Object.keys(files);
  const sources = await Promise.all(inputs.map(look));
  for (const path of names.map((name) => join(folder, name))) {
    const existing = await look(path);
    if (existing?.isDirectory())
      throw new Failure(`${command}: cannot write ${path}: it is a folder`);
    if (
      existing &&
      sources.some((source) => source?.ino === existing.ino && source.dev === existing.dev)
    ) {
      throw new Failure(
        `${command}: ${path} is an input, and would be overwritten; choose another --out`,
      );
    }
  }

  let staging: string | undefined;
  try {
    await mkdir(folder, { recursive: true });
    staging = await mkdtemp(join(folder, '.cv-'));
    for (const name of names) await writeFile(join(staging, name), files[name]);
    for (const name of names) await rename(join(staging, name), join(folder, name));
  } catch (cause) {
    throw fileError(command, 'write to', folder, cause);
  } finally {
    if (staging) await rm(staging, { recursive: true, force: true });
  }
}
