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
const STABLE = { samples: 10, shareOfLimit: 0.2, error: 0.01 };

interface Warmed {
  batch: number;
  perCall: number;
}

/** Runs a side until the JIT has had its chance, growing the batch until it is long enough. */
function* warmUp(plan: Plan, side: number, sides: number, first?: number): Schedule<Warmed> {
  const sampleTime = Math.min(plan.sampleTime, plan.limit / (FEWEST_ROUNDS * sides));
  const duration = Math.min(LONGEST_WARM_UP, (WARM_UP_SHARE * plan.limit) / sides);
  const end = (side === 0 ? plan.start : plan.clock()) + duration;
  let calls = 1;
  let perCall = first ?? (yield { side, calls, leadIn: 0 });
  for (;;) {
    const wanted = sampleTime > 0 ? Math.min(Math.ceil(sampleTime / perCall), LARGEST_BATCH) : 1;
    if (wanted <= 2 * calls && plan.clock() >= end) return { batch: wanted, perCall };
    calls = Math.min(wanted, 4 * calls);
    perCall = Math.min(perCall, (yield { side, calls, leadIn: 0 }) / calls);
  }
}

const isStable = ({ times }: Series): boolean => Z_95 * medianError(times) <= STABLE.error;

/** Samples the sides in turn. `first` is the time of the test's first call, if that was made. */
export function* schedule(plan: Plan, sides: number, first?: number): Schedule {
  const elapsed = (): number => plan.clock() - plan.start;
  const warmed: Warmed[] = [];
  for (let side = 0; side < sides; side++) {
    warmed.push(yield* warmUp(plan, side, sides, side === 0 ? first : undefined));
  }
  if (elapsed() >= plan.limit && plan.minSamples <= 1) {
    return warmed.map(({ perCall }) => ({ batch: 1, times: [perCall] }));
  }

  const series: Series[] = warmed.map(({ batch }) => ({ batch, times: [] }));
  let nextCheck = STABLE.samples;
  for (let round = 1; ; round++) {
    for (let step = 0; step < sides; step++) {
      // Every other round runs backwards, so that no side always follows the same one.
      const side = round % 2 === 1 || step === 0 ? step : sides - step;
      // A first call also pays for what is loaded once, so the latest sample is the better guide.
      const perCall = series[side].times.at(-1) ?? warmed[side].perCall;
      const leadIn = sides > 1 && perCall < LONGEST_LEAD_IN ? 1 : 0;
      const calls = series[side].batch;
      series[side].times.push((yield { side, calls, leadIn }) / calls);
    }
    if (round === plan.iterations) return series;
    if (round < plan.minSamples) continue;
    if (elapsed() >= plan.limit) return series;
    if (plan.iterations === undefined && round >= nextCheck) {
      if (elapsed() >= STABLE.shareOfLimit * plan.limit && series.every(isStable)) return series;
      // Each check sorts the samples, so checks thin out.
      nextCheck = Math.ceil(1.1 * round);
    }
  }
}
