/** The stored form of a batch's results. docs/batches.md specifies it, and fixtures/ holds a sample. */
import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { lstat, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join, relative, sep } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Failure } from '../output/failure.js';
import { digestOfFile, digestOfText } from './digest.js';
import type { Task } from './job.js';

const FORMAT = 1;
const RECORD = 'cv-batch.json';
/** With the hash, a name stays within the 143 bytes of the strictest common file system. */
const MAX_NAME_BYTES = 120;

/** What a folder of results was made from. */
interface Origin {
  format: number;
  command: string;
  options: Record<string, unknown>;
  input: string;
}

interface Stored extends Origin {
  sha256: string;
  /** The size of each file. */
  files: Record<string, number>;
  result?: unknown;
}

const portable = (path: string) => path.replaceAll(sep, '/');

/** Drops what some file systems refuse, and a start that would hide the name or look like a flag. */
function safeName(name: string): string {
  const safe = name.replace(/^[.-]|[\p{Cc}<>:"\\|?*]/gu, '_');
  return safe.slice(0, new TextEncoder().encodeInto(safe, new Uint8Array(MAX_NAME_BYTES)).read);
}

export const isResultFolder = (path: string): boolean =>
  /-[\da-f]{16}$/.test(path) && existsSync(join(path, RECORD));

/** The results of one task for one input, in the output folder `out`. Both paths are real ones. */
export class Results {
  readonly folder: string;
  readonly #input: string;
  readonly #origin: Origin;

  constructor(out: string, task: Task, input: string) {
    const { script } = task.options;
    const command = script === undefined ? task.command : `script ${basename(String(script))}`;
    const options: Record<string, unknown> = { ...task.options };
    for (const [name, sha256] of Object.entries(task.digests)) options[name] = { sha256 };
    this.#input = input;
    this.#origin = { format: FORMAT, command, options, input: portable(relative(out, input)) };
    const hash = digestOfText(`${command}\n${this.#origin.input}`).slice(0, 16);
    this.folder = join(out, `${safeName(basename(input))}-${hash}`);
  }

  /** What the folder records, if it is whole and was made from this very input and these options. */
  async current(): Promise<{ result?: unknown } | undefined> {
    const stored = await this.#read();
    if (!stored?.files) return undefined;
    const { format, command, options, input, sha256, files, result } = stored;
    if (!isDeepStrictEqual({ format, command, options, input }, this.#origin)) return undefined;
    for (const [name, size] of Object.entries(files)) {
      const found = await lstat(join(this.folder, name)).catch(() => undefined);
      if (found?.size !== size) return undefined;
    }
    return (await digestOfFile(this.#input)) === sha256 ? { result } : undefined;
  }

  /** Adds the record to the files in `staging`, and makes that the folder, in one step. */
  async commit(staging: string, sha256: string, result: unknown): Promise<void> {
    const files = await sizesIn(staging);
    if (RECORD in files) throw new Failure(`batch: a script may not write ${RECORD}`);
    const stored: Stored = { ...this.#origin, sha256, files, result };
    await writeFile(join(staging, RECORD), `${JSON.stringify(stored, null, 2)}\n`);
    // Another run may put its own results there at any moment.
    while (!(await this.#moveIn(staging))) {
      await this.#read();
      const outdated = join(dirname(staging), randomUUID());
      await rename(this.folder, outdated).catch((error) => {
        if (error.code !== 'ENOENT') throw error;
      });
      await rm(outdated, { recursive: true, force: true });
    }
  }

  /** False if a folder is in the way. */
  async #moveIn(staging: string): Promise<boolean> {
    try {
      await rename(staging, this.folder);
      return true;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'ENOTEMPTY' || code === 'EEXIST') return false;
      // That is how Windows says it.
      if (code === 'EPERM' && existsSync(this.folder)) return false;
      throw error;
    }
  }

  /** A damaged record counts as none. One of a later format is an error, so that it is kept. */
  async #read(): Promise<Partial<Stored> | undefined> {
    const stored = await readFile(join(this.folder, RECORD), 'utf8')
      .then((text) => JSON.parse(text.trimStart()))
      .catch(() => undefined);
    if (stored?.format > FORMAT)
      throw new Failure(`batch: ${this.folder} is from a later version of cv`);
    return stored;
  }
}

async function sizesIn(folder: string): Promise<Record<string, number>> {
  const sizes: [string, number][] = [];
  for (const name of (await readdir(folder, { recursive: true })).sort()) {
    const stats = await lstat(join(folder, name));
    if (!stats.isDirectory()) sizes.push([portable(name), stats.size]);
  }
  return Object.fromEntries(sizes);
}
