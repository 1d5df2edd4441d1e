import { readdirSync, statSync } from 'node:fs';
import { register } from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fileError } from '@cv/core/internal';
import { type PerfCase, takeDeclared } from '../test/perf-test.js';

const TEST_FILE = /\.perf\.([cm]?js|m?ts)$/;

function filesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules' && !name.startsWith('.'))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return filesUnder(path);
      return TEST_FILE.test(entry.name) ? [path] : [];
    })
    .sort();
}

/** The absolute paths of the named files, and of the `*.perf.*` files under the named folders. */
export function findTestFiles(paths: readonly string[]): string[] {
  const files = paths.flatMap((path) => {
    try {
      return statSync(path).isDirectory() ? filesUnder(resolve(path)) : [resolve(path)];
    } catch (cause) {
      throw fileError('cv-perf', 'read', path, cause);
    }
  });
  return [...new Set(files)];
}

let readsTypeScript = false;

/** Imports a test file, and gives the cases that it declares. */
export async function loadCases(path: string): Promise<PerfCase[]> {
  if (/\.m?ts$/.test(path) && !readsTypeScript) {
    register('#typescript-hooks', import.meta.url);
    readsTypeScript = true;
  }
  await import(pathToFileURL(path).href);
  return takeDeclared();
}
