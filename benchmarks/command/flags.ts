/** The command line of `pnpm bench`. */
import { CvError } from '@cv/core';
import { positiveInteger, positiveNumber } from '@cv/perf/internal';
import { Command, Option } from 'commander';
import type { Configuration, Effort } from './measure.js';

interface Flags {
  filter?: string;
  threads?: number[];
  backend?: Configuration['backend'];
  quick?: boolean;
  extras?: boolean;
  wheel?: string;
  time?: number;
  peers: boolean;
  write?: boolean;
}

/** What was asked for. */
export interface Request {
  targets: string[];
  filter: string | undefined;
  configurations: Configuration[];
  effort: Effort;
  /** Releases of OpenCV; empty if there are to be no peers at all. */
  wheels: string[];
  extras: boolean;
  quick: boolean;
  write: boolean;
  /** The command as typed. */
  command: string;
}

const WHEELS = ['4.13', '5.0'];
const FULL: Effort = { seconds: 1, minSamples: 3 };
const QUICK: Effort = { seconds: 0.3, minSamples: 2 };

const program = (): Command =>
  new Command('pnpm bench')
    .description('Times the packages beside OpenCV and OpenCV.js.')
    .argument('[suites...]', 'suites (imgproc) or topics (imgproc/filter); by default, all')
    .option('-f, --filter <text>', 'only workloads whose name holds this text or pattern')
    .option('-t, --threads <counts>', 'native, at these thread counts: 1, or 1,2', (text) =>
      text.split(',').map(positiveInteger),
    )
    .addOption(new Option('-b, --backend <name>', 'one backend').choices(['native', 'wasm']))
    .option('-q, --quick', `${QUICK.seconds} s a workload, one wheel, one thread`)
    .option('-x, --extras', 'also what counts towards no mean (a topic or filter implies it)')
    .addOption(new Option('--wheel <release>', 'only this release of OpenCV').choices(WHEELS))
    .option('--time <seconds>', `for each workload (default: ${FULL.seconds})`, positiveNumber)
    .option('--no-peers', 'only our side, as for a profiler')
    .option('--write', 'rewrite the figures and charts of these suites in docs/performance.md');

function configurationsOf({ backend, threads, quick }: Flags): Configuration[] {
  const wasm: Configuration = { backend: 'wasm', threads: 1 };
  if (backend === 'wasm') return [wasm];
  const counts = threads ?? (quick ? [1] : [1, 2]);
  const native = counts.map((count): Configuration => ({ backend: 'native', threads: count }));
  return backend || threads || quick ? native : [...native, wasm];
}

export function readRequest(args: readonly string[]): Request {
  const parsed = program().parse(args, { from: 'user' });
  const flags = parsed.opts<Flags>();
  const { filter, quick, wheel, time, peers, write = false } = flags;
  // A shell completes `imgproc` as `benchmarks/imgproc/`.
  const targets = parsed.args.map((path) =>
    path.replace(/^(\.\/)?(benchmarks\/)?|\/$|\.perf\.ts$/g, ''),
  );
  const isPartial = Boolean(filter) || targets.some((target) => target.includes('/'));
  if (write && (isPartial || quick || wheel || !peers)) {
    const others = 'a topic, --filter, --quick, --wheel or --no-peers';
    throw new CvError(
      'BAD_ARGUMENT',
      `bench: --write takes whole suites in full, and so not ${others}`,
    );
  }
  const wheels = wheel ? [wheel] : quick ? WHEELS.slice(-1) : WHEELS;
  return {
    targets,
    filter,
    configurations: configurationsOf(flags),
    effort: { ...(quick ? QUICK : FULL), ...(time && { seconds: time }) },
    wheels: peers ? wheels : [],
    extras: flags.extras ?? isPartial,
    quick: Boolean(quick),
    write,
    command: ['pnpm bench', ...args].join(' '),
  };
}
