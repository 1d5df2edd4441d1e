import { mkdir, mkdtemp, rename, rm, rmdir, stat, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { fileError } from '@cv/core/internal';
import { Failure } from './failure.js';

type Contents = Uint8Array | string;

const look = (path: string) => stat(path).catch(() => undefined);

/**
 * Writes all of `files` into `folder`, or none: they are moved into place only once every one is
 * whole. None may replace one of the command's `inputs`. A function gives its file when that is due,
 * so that many large ones are never in memory together.
 */
export async function writeResults(
  command: string,
  folder: string,
  files: Readonly<Record<string, Contents | (() => Promise<Contents>)>>,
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

  const onDisk = <T>(work: Promise<T>): Promise<T> =>
    work.catch((cause) => Promise.reject(fileError(command, 'write to', folder, cause)));
  const created = await onDisk(mkdir(resolve(folder), { recursive: true }));
  const staging = await onDisk(mkdtemp(join(folder, '.cv-')));
  try {
    for (const [name, file] of Object.entries(files)) {
      await onDisk(
        writeFile(join(staging, name), typeof file === 'function' ? await file() : file),
      );
    }
    for (const name of names) await onDisk(rename(join(staging, name), join(folder, name)));
  } catch (error) {
    await rm(staging, { recursive: true, force: true });
    if (created) await removeEmpty(resolve(folder), created);
    throw error;
  }
  await rm(staging, { recursive: true, force: true });
}

/** Removes `folder` and its parents up to `last`, unless something else has been put in them. */
async function removeEmpty(folder: string, last: string): Promise<void> {
  for (let path = folder; path.length >= last.length; path = dirname(path)) {
    await rmdir(path).catch(() => {});
  }
}
