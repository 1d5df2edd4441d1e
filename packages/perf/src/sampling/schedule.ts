/**
 * Decides what to time next. It calls nothing itself, so the one schedule serves synchronous and
 * asynchronous bodies and the manual loop.
 */
import { medianError, Z_95 } from '../statistics/summary.js';

/** Gives the time in milliseconds. */
export type Clock = () => number;

/** Times are in milliseconds. */
export interface Plan {
  clock: Clock;
  /** When the first call began. */
  start: number;
  /** The soft limit, for the warm-up and all sides together. */
  limit: number;
  /** How many samples to take of each side; undefined to stop once the medians are stable. */
  iterations: number | undefined;
  /** Samples that are taken even past the limit. */
  minSamples: number;
  /** Shorter calls are batched to last this long. */
  sampleTime: number;
}

/** An order to time `calls` calls of one side, after `leadIn` untimed ones. Side 0 is the test's. */
export interface Turn {
  side: number;
  calls: number;
  leadIn: number;
}

/** What was measured of one side. */
export interface Series {
  /** Calls in each sample. */
  batch: number;
  /** Milliseconds for one call. */
  times: number[];
}

/** Yields turns, and is told how many milliseconds each took. */
export type Schedule<Result = Series[]> = Generator<Turn, Result, number>;

const WARM_UP_SHARE = 0.15;
const LONGEST_WARM_UP = 100;
const LARGEST_BATCH = 2 ** 24;
/** Batches shrink so that about this many rounds fit in a short limit. */
const FEWEST_ROUNDS = 20;
/** A call that lasts longer than this hardly notices that the caches and threads were cold. */
const LONGEST_LEAD_IN = 20;
/** Where a test that declares no count stops, however unstable. */
const MOST_SAMPLES = 10_000;
const STABLE = { samples: 10, shareOfLimit: 0.2, error: 0.01 };

/** How many calls the next sample should hold, given how long one took. It at most quadruples. */
function nextBatch(plan: Plan, sides: number, batch: number, perCall: number): number {
  const sampleTime = Math.min(plan.sampleTime, plan.limit / (FEWEST_ROUNDS * sides));
  return sampleTime > 0 ? Math.min(Math.ceil(sampleTime / perCall), 4 * batch, LARGEST_BATCH) : 1;
}

/** Runs a side until the JIT has had its chance and the batch has settled. Gives the last sample. */
function* warmUp(plan: Plan, side: number, sides: number, first?: number): Schedule<Series> {
  const duration = Math.min(LONGEST_WARM_UP, (WARM_UP_SHARE * plan.limit) / sides);
  const end = (side === 0 ? plan.start : plan.clock()) + duration;
  let calls = 1;
  let perCall = first ?? (yield { side, calls, leadIn: 0 });
  for (;;) {
    const batch = nextBatch(plan, sides, calls, perCall);
    if (batch <= 2 * calls && plan.clock() >= end) return { batch, times: [perCall] };
    calls = batch;
    perCall = (yield { side, calls, leadIn: 0 }) / calls;
  }
}

const isStable = ({ times }: Series): boolean => Z_95 * medianError(times) <= STABLE.error;

/** Samples the sides in turn. `first` is the time of the test's first call, if that was made. */
export function* schedule(plan: Plan, sides: number, first?: number): Schedule {
  const elapsed = (): number => plan.clock() - plan.start;
  const warmed: Series[] = [];
  for (let side = 0; side < sides; side++) {
    warmed.push(yield* warmUp(plan, side, sides, side === 0 ? first : undefined));
  }
  // Calls so long that they have used up the limit are not made again.
  if (elapsed() >= plan.limit && plan.minSamples <= 1) return warmed;

  const series: Series[] = warmed.map(({ batch }) => ({ batch, times: [] }));
  let nextCheck = STABLE.samples;
  for (let round = 1; ; round++) {
    for (let step = 0; step < sides; step++) {
      // Every other round runs backwards, so that no side always follows the same one.
      const side = round % 2 === 1 || step === 0 ? step : sides - step;
      const { batch: calls, times } = series[side];
      const isShort = (times.at(-1) ?? warmed[side].times[0]) < LONGEST_LEAD_IN;
      const perCall = (yield { side, calls, leadIn: sides > 1 && isShort ? 1 : 0 }) / calls;
      times.push(perCall);
      // A first call that loaded something may have passed for a slow one.
      const batch = nextBatch(plan, sides, calls, perCall);
      if (batch > 2 * calls) series[side].batch = batch;
    }
    if (round === (plan.iterations ?? MOST_SAMPLES)) return series;
    if (round < plan.minSamples) continue;
    if (elapsed() >= plan.limit) return series;
    if (plan.iterations === undefined && round >= nextCheck) {
      if (elapsed() >= STABLE.shareOfLimit * plan.limit && series.every(isStable)) return series;
      // Each check sorts the samples, so checks thin out.
      nextCheck = Math.ceil(1.1 * round);
    }
  }
}
