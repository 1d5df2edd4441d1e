import { basename, resolve } from 'node:path';
import { CvError } from '@cv/core';
import { writeFileWhole } from '@cv/core/internal';
import { renderReport } from '../report/report.js';
import { readRun } from '../run/read-run.js';

const fn = 'cv-perf report';

export function reportCommand(paths: readonly string[], { output }: { output: string }): void {
  if (paths.some((path) => resolve(path) === resolve(output))) {
    throw new CvError('BAD_ARGUMENT', `${fn}: the page would replace its input, ${output}`);
  }
  const names = paths.map((path) => basename(path, '.json'));
  const labels = new Set(names).size === names.length ? names : paths;
  const page = renderReport(paths.map((path, i) => ({ label: labels[i], run: readRun(fn, path) })));
  writeFileWhole(fn, output, (write) => write(page));
  console.log(`Wrote ${output}`);
}
