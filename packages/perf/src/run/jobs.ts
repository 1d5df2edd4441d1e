import { relative, sep } from 'node:path';
import { CvError } from '@cv/core';
import { titleOf } from '../params/labels.js';
import { type PerfCase, takeDeclared } from '../test/perf-test.js';
import { guarded } from './guard.js';
import { loadCases } from './load.js';
import type { CaseName } from './results.js';

/** A case to run. */
export type Job = CaseName & Pick<PerfCase, 'body'>;

function matches(title: string, filter: string | RegExp = ''): boolean {
  if (typeof filter !== 'string') return title.search(filter) >= 0;
  return title.toLowerCase().includes(filter.toLowerCase());
}

/** A job that reports a fault which was found before anything ran. */
function failing(name: CaseName, error: unknown): Job {
  return { ...name, body: () => Promise.reject(error) };
}

/**
 * The cases that the caller has declared and those of the files, as far as they pass the filter.
 * Titles must differ within a file or, if the files share a baseline, among all of them.
 */
export async function collectJobs(
  paths: readonly string[],
  filter: string | RegExp | undefined,
  sharedTitles: boolean,
): Promise<Job[]> {
  const jobs: Job[] = [];
  const titles = new Set<string>();

  function add(cases: readonly PerfCase[], file?: string): void {
    if (!sharedTitles) titles.clear();
    for (const found of cases) {
      const [job, title] = [{ ...found, ...(file && { file }) }, titleOf(found)];
      if (!matches(title, filter)) continue;
      const message = `perfTest: two cases are called ${title}`;
      jobs.push(titles.has(title) ? failing(job, new CvError('BAD_ARGUMENT', message)) : job);
      titles.add(title);
    }
  }

  add(takeDeclared());
  for (const path of paths) {
    const file = relative('', path).replaceAll(sep, '/');
    try {
      add(await guarded(() => loadCases(path)), file);
    } catch (error) {
      takeDeclared();
      jobs.push(failing({ name: file, params: [], file }, error));
    }
  }
  return jobs;
}
