/** Trains a machine with given parameters: one problem, or one for each pair of classes. */
import { CV_32F, CV_64F, CvError, gemm, getNumThreads, Mat, vconcat } from '@cv/core';
import { argumentError, withScope } from '@cv/core/internal';
import type { TrainOptions } from '../model/options.js';
import { gather, indicesUpTo } from '../model/samples.js';
import {
  classesOf,
  rowsByClass,
  scalarResponses,
  type TrainingSet,
} from '../model/training-set.js';
import { svmTrainKernel } from './kernels.js';
import { type Decision, Machine } from './machine.js';
import {
  KERNELS,
  kernelOf,
  type Parameters,
  type SVMSettings,
  separatesClasses,
  TYPES,
} from './settings.js';

/** Consecutive rows of the sorted samples, and the cost of a mistake on one of them. */
interface Group {
  first: number;
  count: number;
  cost: number;
}

type Problem = readonly [Group, Group];

const NOBODY: Group = { first: 0, count: 0, cost: 0 };
/** Problems are solved in batches, between which progress is reported. */
const PROBLEMS_PER_THREAD = 24;

export function resolveGamma(settings: SVMSettings, samples: Mat): Parameters {
  const { gamma } = settings;
  if (gamma !== 'auto') return { ...settings, gamma };
  const { data, rows, cols } = samples;
  const means = new Float64Array(cols);
  for (let i = 0; i < data.length; i++) means[i % cols] += data[i];
  let squares = 0;
  for (let i = 0; i < data.length; i++) squares += (data[i] - means[i % cols] / rows) ** 2;
  return { ...settings, gamma: squares > 0 ? rows / squares : 1 };
}

/** Parameters that suit some data and not this. A search skips them. */
export class Unsuitable extends CvError {}

function pairProblems(fn: string, parameters: Parameters, sizes: readonly number[]): Problem[] {
  const { type, C, nu, classWeights } = parameters;
  if (sizes.length < 2) throw argumentError(fn, 'responses', 'of two classes or more', 'one');
  const weights = type === TYPES.C_SVC ? classWeights : null;
  if (weights && weights.length !== sizes.length) {
    const accepted = `one for each of ${sizes.length} classes`;
    throw argumentError(fn, 'classWeights', accepted, `${weights.length}`, 'BAD_SIZE');
  }
  const sorted = Int32Array.from(sizes).sort();
  const most = (2 * sorted[0]) / (sorted[0] + sorted[sorted.length - 1]);
  if (type === TYPES.NU_SVC && nu > most) {
    const message = `${fn}: nu must be at most ${most} for classes of these sizes, got ${nu}`;
    throw new Unsuitable('BAD_ARGUMENT', message);
  }
  let end = 0;
  const groups = sizes.map((count, i) => {
    end += count;
    return { first: end - count, count, cost: C * (weights?.[i] ?? 1) };
  });
  return groups.flatMap((a, i) => groups.slice(i + 1).map((b): Problem => [a, b]));
}

/** The terms of a solution that are not zero. Their indices are rows of the sorted samples. */
function sparseDecision(fn: string, [a, b]: Problem, solution: Float64Array): Decision {
  if (!Number.isFinite(solution[0])) {
    const advice = 'scale the samples down, and give POLY a whole degree';
    throw new Unsuitable('BAD_ARGUMENT', `${fn}: the kernel's values are not finite; ${advice}`);
  }
  const [alphas, indices]: number[][] = [[], []];
  for (let i = 0; i < a.count + b.count; i++) {
    if (solution[i + 1] === 0) continue;
    alphas.push(solution[i + 1]);
    indices.push(i < a.count ? a.first + i : b.first + i - a.count);
  }
  // OpenCV reads no function without terms.
  if (alphas.length === 0) return { rho: solution[0], alphas: [0], indices: [a.first] };
  return { rho: solution[0], alphas, indices };
}

function solve(
  fn: string,
  parameters: Parameters,
  [samples, responses]: readonly [Mat, Mat | null],
  problems: readonly Problem[],
  onProgress: TrainOptions['onProgress'],
): Decision[] {
  const { type, nu, p, termCriteria } = parameters;
  const decisions: Decision[] = [];
  while (decisions.length < problems.length) {
    const done = decisions.length;
    const batch = problems.slice(done, done + PROBLEMS_PER_THREAD * getNumThreads());
    const fields = batch.flat().flatMap(({ first, count, cost }) => [first, count, cost]);
    const solutions = svmTrainKernel.run([
      samples,
      responses,
      Mat.wrap(Float64Array.from(fields), [batch.length, 6]),
      type,
      kernelOf(parameters),
      nu,
      p,
      termCriteria.maxCount,
      termCriteria.epsilon,
      parameters.cacheBytes,
    ]);
    let start = 0;
    for (const problem of batch) {
      decisions.push(sparseDecision(fn, problem, solutions.subarray(start)));
      start += 1 + problem[0].count + problem[1].count;
    }
    onProgress?.(decisions.length, problems.length);
  }
  return decisions;
}

/** Keeps the samples that some decision uses, and renumbers the decisions' terms. */
function supportOf(fn: string, samples: Mat, decisions: Decision[]): [Mat, Decision[]] {
  const positions = new Int32Array(samples.rows);
  for (const { indices } of decisions) {
    for (let i = 0; i < indices.length; i++) positions[indices[i]] = 1;
  }
  const used = indicesUpTo(samples.rows).filter((row) => positions[row] === 1);
  for (let i = 0; i < used.length; i++) positions[used[i]] = i;
  const renumber = (decision: Decision): Decision => ({
    ...decision,
    indices: Int32Array.from(decision.indices).map((row) => positions[row]),
  });
  return [gather(fn, samples, used), decisions.map(renumber)];
}

/** The normal of a linear decision's plane, as one row. */
function normalOf(fn: string, vectors: Mat, { alphas, indices }: Decision): Mat {
  const terms = gather(fn, vectors, Int32Array.from(indices)).convertTo(CV_64F);
  return gemm(Mat.wrap(Float64Array.from(alphas), [1, alphas.length]), terms).convertTo(CV_32F);
}

export function fitMachine(
  fn: string,
  parameters: Parameters,
  set: TrainingSet,
  onProgress?: TrainOptions['onProgress'],
): Machine {
  let { samples } = set;
  let labels: Int32Array | undefined;
  let responses: Mat | null = null;
  let problems: Problem[] = [[{ first: 0, count: samples.rows, cost: parameters.C }, NOBODY]];
  if (separatesClasses(parameters)) {
    const classes = classesOf(fn, set);
    const members = rowsByClass(classes);
    labels = classes.labels;
    problems = pairProblems(
      fn,
      parameters,
      members.map(({ length }) => length),
    );
    samples = gather(fn, samples, Int32Array.from(members.flatMap((rows) => [...rows])));
  } else if (parameters.type !== TYPES.ONE_CLASS) {
    responses = Mat.wrap(Float32Array.from(scalarResponses(fn, set)), [samples.rows, 1]);
  }

  const solved = withScope(fn, (scope) =>
    solve(fn, parameters, [scope.keep(samples), responses], problems, onProgress),
  );
  const [vectors, decisions] = supportOf(fn, samples, solved);
  if (parameters.kernelType !== KERNELS.LINEAR) {
    return new Machine(parameters, labels, vectors, decisions);
  }
  const normals = vconcat(decisions.map((decision) => normalOf(fn, vectors, decision)));
  const planes = decisions.map(({ rho }, i) => ({ rho, alphas: [1], indices: [i] }));
  return new Machine(parameters, labels, normals, planes, vectors);
}
