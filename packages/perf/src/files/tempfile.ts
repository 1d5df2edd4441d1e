import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { argumentError, describe } from '@cv/core/internal';

let folder: string | undefined;
let count = 0;

function makeFolder(): string {
  const path = mkdtempSync(join(tmpdir(), 'cv-perf-'));
  process.once('exit', () => rmSync(path, { recursive: true, force: true }));
  return path;
}

/**
 * A new path for a temporary file, ending in `suffix` (`'.png'` or `'png'`). The file is not
 * created, and whatever is written there is removed when the process exits.
 */
export function tempfile(suffix = ''): string {
  if (typeof suffix !== 'string' || /[/\\\0]/.test(suffix)) {
    throw argumentError('tempfile', 'suffix', 'an extension such as ".png"', describe(suffix));
  }
  folder ??= makeFolder();
  const dot = suffix === '' || suffix.startsWith('.') ? '' : '.';
  return join(folder, `${++count}${dot}${suffix}`);
}
