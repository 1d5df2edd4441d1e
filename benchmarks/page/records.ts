/** The figures behind docs/performance.md, one file for each suite, so that each is refreshed alone. */
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { writeFileWhole } from '@cv/core/internal';

/** One suite in one configuration. */
export interface Column<Figures> {
  /** The day, the machine and the command. */
  date: string;
  machine: string;
  command: string;
  figures: Figures;
}

/** Columns by the name of their configuration. */
export type Columns<Figures> = Record<string, Column<Figures>>;

const folderIn = (root: string): string => join(root, 'benchmarks/results');

export function writeText(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileWhole('bench', path, (write) => write(text));
}

export function recordedSuites(root: string): string[] {
  const files = existsSync(folderIn(root)) ? readdirSync(folderIn(root)) : [];
  return files
    .filter((file) => file.endsWith('.json'))
    .map((file) => basename(file, '.json'))
    .sort();
}

export function readColumns<Figures>(root: string, suite: string): Columns<Figures> {
  const path = join(folderIn(root), `${suite}.json`);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {};
}

/** Threads by their number, then native before WebAssembly before OpenCV.js. */
export function byConfiguration(a: string, b: string): number {
  const rank = (name: string): number => ['native', 'WebAssembly', 'OpenCV.js'].indexOf(name);
  return rank(a) - rank(b) || a.localeCompare(b, 'en', { numeric: true });
}

/** Replaces one column of a suite, and keeps the others. */
export function recordColumn<Figures>(
  root: string,
  suite: string,
  name: string,
  column: Column<Figures>,
): void {
  const columns = Object.entries({ ...readColumns(root, suite), [name]: column });
  const sorted = Object.fromEntries(columns.sort(([a], [b]) => byConfiguration(a, b)));
  const rounded = (_: string, value: unknown) =>
    typeof value === 'number' ? Number(value.toPrecision(4)) : value;
  writeText(join(folderIn(root), `${suite}.json`), `${JSON.stringify(sorted, rounded, 2)}\n`);
}
