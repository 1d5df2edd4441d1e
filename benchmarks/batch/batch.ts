/** The `batch` suite: what a second worker gains, and what ten times the images cost in memory. */
import { execFileSync } from 'node:child_process';
import { linkSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CV_8UC3, type SizeLike } from '@cv/core';
import { imwrite } from '@cv/imgcodecs';
import { sz1080p } from '@cv/perf';
import { formatRatio, quantile } from '@cv/perf/internal';
import { photo } from '../harness/images.js';
import { CV, hasRedis, withCluster } from './cluster.js';
import { nodeOn } from './cores.js';

export const BATCH = 'batch';

/** A table, headings first. */
export type BatchFigures = string[][];

const PROBE = new URL('probe.mjs', import.meta.url).href;
const FULL = { timed: 150, turns: 3, few: 1000 };
const QUICK = { timed: 4, turns: 1, few: 5 };

/** Fills a new folder in `root` with links to one JPEG. */
async function makeInputs(root: string, count: number, size: SizeLike): Promise<string> {
  const folder = mkdtempSync(join(root, 'in-'));
  for (let first = 0; first < count; first += 1000) {
    // Some file systems allow no more links to a file.
    const part = join(folder, `${first}`);
    mkdirSync(part);
    await imwrite(join(part, '0.jpg'), photo(CV_8UC3, { size }));
    for (let i = 1; i < Math.min(1000, count - first); i++)
      linkSync(join(part, '0.jpg'), join(part, `${i}.jpg`));
  }
  return folder;
}

/** Runs the whole command into an empty folder. It throws if an input fails. */
function runFeatures(inputs: string, flags: string[], cores: number[] = []) {
  const out = `${inputs}-out`;
  const args = ['--import', PROBE, CV, 'batch', 'features', inputs, '--out', out, ...flags];
  const start = performance.now();
  const printed = execFileSync(...nodeOn(cores, args), { encoding: 'utf8', stdio: 'pipe' });
  const seconds = (performance.now() - start) / 1000;
  rmSync(out, { recursive: true });
  return { seconds, bytes: 1024 * Number(printed.trim().split('\n').at(-1)) };
}

/** One worker and two take turns, and each counts by its median. */
async function speedRow(
  name: string,
  { timed, turns }: typeof FULL,
  secondsWith: (workers: number) => number | Promise<number>,
): Promise<string[]> {
  const times: number[][] = [[], []];
  for (let turn = 0; turn < turns; turn++)
    for (const [i, list] of times.entries()) list.push(await secondsWith(i + 1));
  const [one, two] = times.map(
    (list) =>
      timed /
      quantile(
        list.sort((a, b) => a - b),
        0.5,
      ),
  );
  return [
    `${name}: one worker, then two, on ${timed} 1080p JPEGs`,
    ...[one, two].map((rate) => `${rate.toFixed(1)} images/s`),
    formatRatio(two / one),
    'at least 1.8×',
  ];
}

async function memoryRow(root: string, few: number): Promise<string[]> {
  const peakWith = async (count: number) =>
    runFeatures(await makeInputs(root, count, [160, 120]), ['--workers', '2']).bytes;
  const [small, large] = [await peakWith(few), await peakWith(10 * few)];
  const [first, second] = [few, 10 * few].map((count) => count.toLocaleString('en'));
  return [
    `peak memory of two workers: ${first} 160×120 JPEGs, then ${second}`,
    ...[small, large].map((bytes) => `${Math.round(bytes / 1e6)} MB`),
    formatRatio(large / small),
    'flat',
  ];
}

export async function measureBatch(isQuick: boolean): Promise<BatchFigures> {
  const sizes = isQuick ? QUICK : FULL;
  const root = mkdtempSync(join(tmpdir(), 'cv-bench-'));
  try {
    const inputs = await makeInputs(root, sizes.timed, sz1080p);
    const onThreads = (workers: number) =>
      runFeatures(inputs, ['--workers', `${workers}`], [0, 1].slice(0, workers)).seconds;
    const onQueue = (workers: number) =>
      withCluster(workers, (url) => runFeatures(inputs, ['--queue', url]).seconds);
    const rows = [await speedRow('threads', sizes, onThreads)];
    if (hasRedis()) rows.push(await speedRow('queue', sizes, onQueue));
    else console.error('Leaving out the queue, which needs redis-server.');
    rows.push(await memoryRow(root, sizes.few));
    return [['`cv batch features`', 'first', 'second', 'ratio', 'goal'], ...rows];
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
