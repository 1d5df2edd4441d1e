import { CvError } from '@cv/core';
import { positiveInteger, positiveNumber } from '@cv/perf/internal';
import { Command, Option } from 'commander';
import { figureOf } from './figures.js';
import { type Configuration, configurationName, type Effort, measure } from './measure.js';
import { allSuites, filesOf, suiteOf } from './suites.js';
import { summaryOf } from './summary.js';

interface Flags {
  filter?: string;
  threads?: number[];
  backend?: Configuration['backend'];
  quick?: boolean;
  extras?: boolean;
  wheel?: string;
  time?: number;
  peers: boolean;
}

/** Gives the Python that has a release of OpenCV, installing it on first use. */
type FindWheel = (release: string) => string;

const WHEELS = ['4.13', '5.0'];
const FULL: Effort = { seconds: 1, minSamples: 3 };
const QUICK: Effort = { seconds: 0.3, minSamples: 2 };

const program = new Command('pnpm bench')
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
  .option('--no-peers', 'only our side, as for a profiler');

function configurationsOf({ backend, threads, quick }: Flags): Configuration[] {
  const wasm: Configuration = { backend: 'wasm', threads: 1 };
  if (backend === 'wasm') return [wasm];
  const counts = threads ?? (quick ? [1] : [1, 2]);
  const native = counts.map((count): Configuration => ({ backend: 'native', threads: count }));
  return backend || threads || quick ? native : [...native, wasm];
}

function wheelsOf({ wheel, quick }: Flags, findWheel: FindWheel): Record<string, string> {
  const releases = wheel ? [wheel] : quick ? WHEELS.slice(-1) : WHEELS;
  return Object.fromEntries(releases.map((release) => [release, findWheel(release)]));
}

function runSuites(targets: readonly string[], flags: Flags, findWheel: FindWheel): number {
  const files = [...new Set((targets.length > 0 ? targets : allSuites()).flatMap(filesOf))];
  const namesTopic = targets.some((target) => /\/./.test(target));
  const extras = Boolean(flags.extras || flags.filter || namesTopic);
  const effort = { ...(flags.quick ? QUICK : FULL), ...(flags.time && { seconds: flags.time }) };
  let failures = 0;
  for (const configuration of configurationsOf(flags)) {
    const isWasm = configuration.backend === 'wasm';
    const wheels = flags.peers && !isWasm ? wheelsOf(flags, findWheel) : {};
    const settings = { wheels, opencvjs: flags.peers && isWasm, extras };
    const run = measure(files, configuration, effort, settings, flags.filter);
    failures += run.failures.length;
    for (const suite of new Set(files.map(suiteOf))) {
      const figures = run.results.filter(({ file = '' }) => suiteOf(file) === suite).map(figureOf);
      const heading = `${suite}, ${configurationName(configuration)}`;
      if (figures.length > 0) console.log(`\n${summaryOf(heading, figures)}\n`);
    }
  }
  return failures > 0 ? 1 : 0;
}

/** Runs `pnpm bench` with these arguments, and gives its exit code. */
export async function bench(args: readonly string[], findWheel: FindWheel): Promise<number> {
  program.parse(args, { from: 'user' });
  try {
    return runSuites(program.args, program.opts<Flags>(), findWheel);
  } catch (error) {
    if (!(error instanceof CvError)) throw error;
    console.error(error.message);
    return 2;
  }
}
