/** The `costs` suite: what a call, a start and a long loop cost, whatever the speed of the kernels. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { PerfRun } from '@cv/perf';
import { formatTime, quantile } from '@cv/perf/internal';

export const COSTS = 'costs';

const PROBE = fileURLToPath(new URL('probe.mjs', import.meta.url));
const STARTS = { ours: 15, opencvjs: 3 };
const START = 'import `@cv/imgproc` and finish one `resize`';

interface Usage {
  milliseconds: number;
  bytes: number;
}

/** The values of one column of the table, by row. */
export type Costs = Record<string, string>;

function limitOf(cost: string): string {
  if (cost.startsWith(START)) return cost.includes('memory') ? '25 MB' : '60 ms';
  return cost.includes('4×4') ? '2 µs' : '400 MB';
}

function probe(job: string, backend: string): Usage {
  const start = performance.now();
  const printed = execFileSync(process.execPath, [PROBE, job], {
    env: { ...process.env, CV_BACKEND: backend },
  });
  return { milliseconds: performance.now() - start, bytes: Number(printed) };
}

const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;

/** The medians of what a job adds to bare Node, which runs in turns with it. */
function startCosts(job: string, backend: string, count: number): Costs {
  const pairs = Array.from({ length: count }, () => [
    probe('nothing', backend),
    probe(job, backend),
  ]);
  const added = (key: keyof Usage): number =>
    quantile(
      pairs.map(([bare, busy]) => busy[key] - bare[key]).sort((a, b) => a - b),
      0.5,
    );
  return {
    [`${START}: time over bare Node`]: formatTime(added('milliseconds')),
    [`${START}: memory over bare Node`]: megabytes(added('bytes')),
  };
}

/** `calls` is a run of call.perf.ts on this backend. */
export function measureCosts(backend: string, calls: PerfRun): Costs {
  return {
    ...Object.fromEntries(
      calls.results.map(({ name, median }) => [`\`${name}\` on a 4×4 matrix`, formatTime(median)]),
    ),
    ...startCosts('resize', backend, STARTS.ours),
    'peak memory of 5,000 1080p colour `add`s in one synchronous loop': megabytes(
      probe('loop', backend).bytes,
    ),
  };
}

export const measureOpenCVJsCosts = (): Costs =>
  startCosts('resizeInOpenCVJs', '', STARTS.opencvjs);

/** The table's rows, headings first. */
export function costRows(columns: Readonly<Record<string, Costs>>): string[][] {
  const all = Object.values(columns);
  const names = new Set(all.flatMap((costs) => Object.keys(costs)));
  return [
    ['cost', ...Object.keys(columns), 'native limit'],
    ...[...names].map((name) => [name, ...all.map((costs) => costs[name] ?? ''), limitOf(name)]),
  ];
}
