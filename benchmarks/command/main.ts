import { join } from 'node:path';
import { CvError } from '@cv/core';
import type { PerfRun } from '@cv/perf';
import { describeMachine, formatTable } from '@cv/perf/internal';
import { BATCH, measureBatch } from '../batch/batch.js';
import { COSTS, type Costs, costRows, measureCosts, measureOpenCVJsCosts } from '../costs/costs.js';
import { rewritePage } from '../page/page.js';
import { recordColumn } from '../page/records.js';
import { figureOf } from './figures.js';
import { type Request, readRequest } from './flags.js';
import { configurationName, measure } from './measure.js';
import { allSuites, BENCHMARKS, filesOf, suiteOf } from './suites.js';
import { summaryOf } from './summary.js';

/** Each gives the Python that has some peers, installing them on first use. */
interface Pythons {
  opencv(release: string): string;
  boosters(): string;
}

/** The suite whose peers are LightGBM and XGBoost. */
const BOOSTING = 'ml-trees';

const ROOT = join(BENCHMARKS, '..');

/** Under `--write`, puts a column into the docs, unless part of its suite failed. */
function publish(
  request: Request,
  run: Pick<PerfRun, 'failures' | 'machine' | 'date'>,
  suite: string,
  column: string,
  figures: unknown,
): void {
  if (!request.write) return;
  if (run.failures.some(({ file = '' }) => suiteOf(file) === suite)) {
    console.error(`Not writing ${suite}, ${column}, since part of it failed.`);
    return;
  }
  const { cpu, cores, system, node, backend } = run.machine;
  const machine = `${cpu}, ${cores} cores, ${system.replace(/ .* /, ' ')}, Node ${node}, ${backend}`;
  recordColumn(ROOT, suite, column, {
    date: run.date.slice(0, 10),
    machine,
    command: request.command,
    figures,
  });
  rewritePage(ROOT);
}

function runSuites(files: readonly string[], request: Request, pythons: Pythons): PerfRun[] {
  const { configurations, effort, extras, filter } = request;
  return configurations.map((configuration) => {
    const [column, isWasm] = [configurationName(configuration), configuration.backend === 'wasm'];
    const wheels = Object.fromEntries(
      isWasm ? [] : request.wheels.map((release) => [release, pythons.opencv(release)]),
    );
    const opencvjs = isWasm && request.wheels.length > 0;
    const boosts = !isWasm && request.wheels.length > 0 && files.map(suiteOf).includes(BOOSTING);
    const boosters = boosts ? pythons.boosters() : undefined;
    const run = measure(
      files,
      configuration,
      effort,
      { wheels, boosters, opencvjs, extras },
      filter,
    );
    for (const suite of new Set(files.map(suiteOf))) {
      const figures = run.results.filter(({ file = '' }) => suiteOf(file) === suite).map(figureOf);
      if (figures.length === 0) continue;
      console.log(`\n${summaryOf(`${suite}, ${column}`, figures)}\n`);
      publish(request, run, suite, column, figures);
    }
    return run;
  });
}

function runCosts(request: Request): PerfRun[] {
  const columns: Record<string, Costs> = {};
  const backends = new Set(request.configurations.map(({ backend }) => backend));
  const runs = [...backends].map((backend) => {
    const alone = { wheels: {}, opencvjs: false, extras: false };
    const calls = measure(filesOf(COSTS), { backend, threads: 1 }, request.effort, alone);
    const add = (column: string, costs: Costs): void => {
      columns[column] = costs;
      publish(request, calls, COSTS, column, costs);
    };
    add(backend === 'wasm' ? 'WebAssembly' : backend, measureCosts(backend, calls));
    if (backend === 'wasm' && request.wheels.length > 0) add('OpenCV.js', measureOpenCVJsCosts());
    return calls;
  });
  console.log(`\n${formatTable(costRows(columns).map((row) => [...row, '']))}\n`);
  return runs;
}

async function runBatch(request: Request): Promise<void> {
  const figures = await measureBatch(request.quick);
  console.log(`\n${formatTable(figures.map((row) => [...row, '']))}\n`);
  const run = { failures: [], machine: describeMachine(), date: new Date().toISOString() };
  publish(request, run, BATCH, 'native', figures);
}

function runRequest(request: Request, pythons: Pythons): PerfRun[] {
  const named = request.targets.filter((target) => target !== BATCH);
  const targets = request.targets.length > 0 ? named : allSuites();
  // With a filter or as a topic, the calls of that suite are workloads like any other.
  const hasCosts = !request.filter && targets.includes(COSTS);
  const files = [
    ...new Set(targets.filter((target) => !hasCosts || target !== COSTS).flatMap(filesOf)),
  ];
  return [
    ...(files.length > 0 ? runSuites(files, request, pythons) : []),
    ...(hasCosts ? runCosts(request) : []),
  ];
}

/** Runs `pnpm bench` with these arguments, and gives its exit code. */
export async function bench(args: readonly string[], pythons: Pythons): Promise<number> {
  try {
    const request = readRequest(args);
    const runs = runRequest(request, pythons);
    const isEverything = request.targets.length === 0 && !request.filter;
    if (isEverything || request.targets.includes(BATCH)) await runBatch(request);
    return runs.some(({ failures }) => failures.length > 0) ? 1 : 0;
  } catch (error) {
    if (!(error instanceof CvError)) throw error;
    console.error(error.message);
    return 2;
  }
}
