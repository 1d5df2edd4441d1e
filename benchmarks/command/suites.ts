import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CvError } from '@cv/core';

export const BENCHMARKS = fileURLToPath(new URL('..', import.meta.url));

const ENDING = '.perf.ts';

/** Every test file, as `suite/topic.perf.ts`. A suite is a folder. */
function allFiles(): string[] {
  return readdirSync(BENCHMARKS, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .flatMap(({ name }) => readdirSync(join(BENCHMARKS, name)).map((file) => `${name}/${file}`))
    .filter((file) => file.endsWith(ENDING))
    .sort();
}

export const suiteOf = (file: string): string => file.split('/')[0];

/** The files that `imgproc` or `imgproc/filter` stand for. */
export function filesOf(name: string): string[] {
  if (existsSync(join(BENCHMARKS, name + ENDING))) return [name + ENDING];
  const files = allFiles().filter((file) => suiteOf(file) === name);
  if (files.length > 0) return files;
  const known = allFiles().map((file) => file.slice(0, -ENDING.length));
  throw new CvError(
    'BAD_ARGUMENT',
    `bench: there is no ${name}. The topics are ${known.join(', ')}`,
  );
}

export function allSuites(): string[] {
  return [...new Set(allFiles().map(suiteOf))];
}
