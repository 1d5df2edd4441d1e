/** Reads the kernels' source files, and puts a whole program together from one. */
const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');

/** The values of a program's macros, such as `{ T: 'u8', CHANNELS: 3 }`. */
export type Macros = Readonly<Record<string, string | number | boolean>>;

/** The package ships them beside its bundle. In the repository, they are in cuda/. */
const FOLDERS = ['../kernels/', '../../../../cuda/kernels/'];

const files = new Map<string, string>();

function read(file: string): string {
  let text = files.get(file);
  if (text === undefined) {
    const paths = FOLDERS.map((folder) => new URL(folder + file, import.meta.url));
    text = readFileSync(paths.find((path) => existsSync(path)) ?? paths[0], 'utf8');
    files.set(file, text);
  }
  return text;
}

/** The text of `file` with that of each file that it includes, once. */
function expand(file: string, seen: Set<string>): string {
  if (seen.has(file)) return '';
  seen.add(file);
  const lines = read(file)
    .split(/\r?\n/)
    .map((line, i) => {
      const included = /^#include "(.+)"/.exec(line)?.[1];
      if (included) return `${expand(included, seen)}\n#line ${i + 2} "${file}"`;
      return line === '#pragma once' ? '' : line;
    });
  return `#line 1 "${file}"\n${lines.join('\n')}`;
}

export function programSource(file: string, macros: Macros): string {
  const definitions = Object.entries(macros).map(
    ([name, value]) => `#define ${name} ${typeof value === 'boolean' ? Number(value) : value}`,
  );
  const seen = new Set<string>();
  return [...definitions, expand('prelude.cuh', seen), expand(file, seen)].join('\n');
}
