/** Writing a file whole or not at all: to a temporary name beside it, which is then renamed. */
import { fileSystem } from '#platform';
import { fileError } from './paths.js';

type FileSystem = ReturnType<typeof fileSystem>;

interface Plan {
  target: string;
  /** Undefined for a device or pipe, which cannot be replaced and is written to directly. */
  temporary: string | undefined;
  mode: number | undefined;
}

/** Follows a link, so that it stays a link, and keeps the permissions of the file it replaces. */
function plan(fs: FileSystem, path: string): Plan {
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  if (existing && !existing.isFile())
    return { target: path, temporary: undefined, mode: undefined };
  const target = existing ? fs.realpathSync(path) : path;
  const folder = target.slice(
    0,
    target.search(process.platform === 'win32' ? /[^/\\]*$/ : /[^/]*$/),
  );
  const temporary = `${folder}.cv-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  return { target, temporary, mode: existing?.mode };
}

function discard(fs: FileSystem, temporary: string | undefined): void {
  if (temporary && fs.existsSync(temporary)) fs.rmSync(temporary, { force: true });
}

/** Replaces the file at `path` with whatever `produce` passes to `write`, in order. */
export function writeFileWhole(
  fn: string,
  path: string,
  produce: (write: (chunk: Uint8Array | string) => void) => void,
): void {
  const fs = fileSystem(fn);
  let steps: Plan | undefined;
  try {
    steps = plan(fs, path);
    const file = fs.openSync(steps.temporary ?? path, 'w', steps.mode);
    try {
      produce((chunk) => fs.writeFileSync(file, chunk));
    } finally {
      fs.closeSync(file);
    }
    if (steps.temporary) fs.renameSync(steps.temporary, steps.target);
  } catch (cause) {
    discard(fs, steps?.temporary);
    const isSystemError = cause instanceof Error && 'syscall' in cause;
    throw isSystemError ? fileError(fn, 'write', path, cause) : cause;
  }
}

/** Replaces the file at `path` with `bytes`, off the event loop. */
export async function writeFileWholeAsync(
  fn: string,
  path: string,
  bytes: Uint8Array,
): Promise<void> {
  const fs = fileSystem(fn);
  let steps: Plan | undefined;
  try {
    steps = plan(fs, path);
    await fs.promises.writeFile(steps.temporary ?? path, bytes, { mode: steps.mode });
    if (steps.temporary) await fs.promises.rename(steps.temporary, steps.target);
  } catch (cause) {
    discard(fs, steps?.temporary);
    throw fileError(fn, 'write', path, cause);
  }
}

/** A file that another program is writing in place of the one at some path. */
export interface Replacement {
  /** Where to write. */
  readonly path: string;
  /** Moves what was written into place. */
  commit(): void;
  /** Removes whatever was not committed. */
  discard(): void;
}

/** Makes the empty temporary file at once, so that a path that cannot be written fails early. */
export function replaceFile(fn: string, path: string): Replacement {
  const fs = fileSystem(fn);
  const attempt = <Result>(step: () => Result): Result => {
    try {
      return step();
    } catch (cause) {
      throw fileError(fn, 'write', path, cause);
    }
  };
  const { target, temporary, mode } = attempt(() => plan(fs, path));
  if (!temporary) throw fileError(fn, 'write', path, { message: 'it is not a file' });
  attempt(() => fs.writeFileSync(temporary, '', { mode }));
  // The working folder may change before the file is whole.
  const [from, to] = [temporary, target].map((name) =>
    process.getBuiltinModule('node:path').resolve(name),
  );
  return {
    path: from,
    commit: () => attempt(() => fs.renameSync(from, to)),
    discard: () => discard(fs, from),
  };
}
