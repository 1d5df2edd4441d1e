import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fileError } from '@cv/core/internal';
import { type PerfCase, takeDeclared } from '../test/perf-test.js';

const TEST_FILE = /\.perf\.[cm]?[jt]s$/;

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
export function findTestFiles(fn: string, paths: readonly string[]): string[] {
  const files = paths.flatMap((path) => {
    try {
      return statSync(path).isDirectory() ? filesUnder(resolve(path)) : [resolve(path)];
    } catch (cause) {
      throw fileError(fn, 'read', path, cause);
    }
  });
  return [...new Set(files)];
}

let typeScript: Promise<unknown> | undefined;

/** Imports a test file, and gives the cases that it declares. */
export async function loadCases(path: string): Promise<PerfCase[]> {
  if (/\.[cm]?tsx?$/.test(path)) {
    typeScript ??= import('tsx/esm/api').then(({ register }) => register());
    await typeScript;
  }
  try {
    await import(pathToFileURL(path).href);
  } catch (error) {
    takeDeclared();
    throw error;
  }
  return takeDeclared();
}
