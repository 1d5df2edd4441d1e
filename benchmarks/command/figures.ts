/** The few numbers of a result that the tables and charts show. */
import type { PerfResult } from '@cv/perf';
import { formatRatio, formatTime, geometricMean } from '@cv/perf/internal';
import { EXTRA, YARDSTICKS } from '../harness/settings.js';

/** Times are medians, in milliseconds. */
export interface Figure {
  name: string;
  /** Whether it counts towards the suite's geometric mean. */
  counts: boolean;
  ours: number;
  /** The fastest rival. */
  peer?: { name: string; time: number };
  memcpy?: number;
  /** Our time per byte over that of a neighbouring workload. */
  cliff?: { name: string; factor: number };
  /** Our time over that for a tenth of the pixels. */
  growth?: number;
}

const STEEPEST_CLIFF = 3;
const STEEPEST_GROWTH = 12;

export function figureOf({ name, params, median, peers, ratio }: PerfResult): Figure {
  const yardstick = (prefix: string) => peers.find((peer) => peer.name.startsWith(prefix));
  const rival = peers.find((peer) => !peer.yardstick && peer.ratio === ratio);
  const [like, tenth] = [yardstick(YARDSTICKS.like), yardstick(YARDSTICKS.tenth)];
  return {
    name,
    counts: !params.includes(EXTRA),
    ours: median,
    peer: rival && { name: rival.name, time: rival.median },
    memcpy: yardstick(YARDSTICKS.memcpy)?.median,
    cliff: like && { name: like.name.slice(YARDSTICKS.like.length), factor: 1 / like.ratio },
    growth: tenth && 1 / tenth.ratio,
  };
}

export const ratioOf = ({ ours, peer }: Figure): number | undefined => peer && peer.time / ours;

/** What the yardsticks say, in words. */
export function notesOf({ memcpy, cliff, growth }: Figure): string {
  const over = (value: number, limit: number) =>
    value > limit ? ` (over the limit of ${limit}×)` : '';
  return [
    memcpy && `memcpy ${formatTime(memcpy)}`,
    cliff &&
      `${formatRatio(cliff.factor)} the time per byte of ${cliff.name}${over(cliff.factor, STEEPEST_CLIFF)}`,
    growth && `${formatRatio(growth)} the time for 10× the pixels${over(growth, STEEPEST_GROWTH)}`,
  ]
    .filter(Boolean)
    .join('; ');
}

export interface Score {
  count: number;
  mean: number;
  lowest: { name: string; ratio: number };
}

/** The geometric mean and the lowest of the ratios that count; undefined if there are none. */
export function scoreOf(figures: readonly Figure[]): Score | undefined {
  const ratios = figures
    .flatMap((figure) => {
      const ratio = ratioOf(figure);
      return figure.counts && ratio ? [{ name: figure.name, ratio }] : [];
    })
    .sort((a, b) => a.ratio - b.ratio);
  if (ratios.length === 0) return undefined;
  const mean = geometricMean(ratios.map(({ ratio }) => ratio));
  return { count: ratios.length, mean, lowest: ratios[0] };
}
