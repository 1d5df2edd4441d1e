/** A machine in OpenCV's file, which has had the same form since 2.4 but for a few names. */
import { Mat } from '@cv/core';
import { readCriteria, writeCriteria } from '../model/criteria.js';
import { nameOf, readLabels, readVariables } from '../model/fields.js';
import type { Fitted } from '../model/fitted.js';
import type { ModelNode } from '../model/model-node.js';
import { indicesUpTo } from '../model/samples.js';
import { type Decision, Machine } from './machine.js';
import {
  DEFAULT_CRITERIA,
  inputSettings,
  KERNELS,
  type Parameters,
  separatesClasses,
  type Tunable,
  TYPES,
  uses,
} from './settings.js';

/** Lists are written as doubles. Nine digits pin a float down, and halve the file. */
function rowsOf({ data, rows, cols }: Mat): Float64Array[] {
  const short = (value: number) => (Number.isInteger(value) ? value : Number(value.toPrecision(9)));
  const values = Float64Array.from(data).map(short);
  return Array.from({ length: rows }, (_, y) => values.subarray(y * cols, (y + 1) * cols));
}

export function writeMachine(machine: Machine): object {
  const { parameters, labels, vectors, uncompressed } = machine;
  const { type, kernelType, classWeights } = parameters;
  const ifUsed = (name: Tunable) => (uses(parameters, name) ? parameters[name] : undefined);
  const writeDecision = (index: number): object => {
    const { rho, alphas, indices } = machine.decision(index);
    return { sv_count: alphas.length, rho, alpha: alphas, index: labels && indices };
  };
  return {
    format: 3,
    svmType: nameOf(TYPES, type),
    kernel: {
      type: nameOf(KERNELS, kernelType),
      degree: ifUsed('degree'),
      // OpenCV insists on one for INTER too, and does not use it.
      gamma: kernelType === KERNELS.LINEAR ? undefined : parameters.gamma,
      coef0: ifUsed('coef0'),
    },
    C: ifUsed('C'),
    nu: ifUsed('nu'),
    p: ifUsed('p'),
    term_criteria: writeCriteria(parameters.termCriteria),
    var_count: vectors.cols,
    class_count: type === TYPES.ONE_CLASS ? 1 : labels?.length,
    class_labels: labels && Mat.wrap(labels, [labels.length, 1]),
    class_weights: labels && classWeights ? Mat.from(classWeights) : undefined,
    sv_total: vectors.rows,
    support_vectors: rowsOf(vectors),
    uncompressed_sv_total: uncompressed?.rows,
    uncompressed_support_vectors: uncompressed && rowsOf(uncompressed),
    decision_functions: Array.from(indicesUpTo(machine.decisionCount), writeDecision),
  };
}

function readParameters(model: ModelNode): Parameters {
  const kernel = model.get('kernel');
  const kinds = {
    type: model.get('svmType', 'svm_type').choice(TYPES),
    kernelType: kernel.get('type').choice(KERNELS),
  };
  const defaults = { ...inputSettings('SVM', {}), gamma: 1 };
  const read = (from: ModelNode, name: Tunable, most = Infinity): number => {
    if (!uses(kinds, name)) return defaults[name];
    const value = from.get(name).number(from === kernel ? undefined : defaults[name]);
    if (name === 'coef0' || (value >= 0 && value <= most)) return value;
    throw from.get(name).error(`is out of range, at ${value}`);
  };
  return {
    ...defaults,
    ...kinds,
    C: read(model, 'C'),
    gamma: read(kernel, 'gamma'),
    coef0: read(kernel, 'coef0'),
    degree: read(kernel, 'degree'),
    nu: read(model, 'nu', 1),
    p: read(model, 'p'),
    classWeights: model.has('class_weights') ? [...model.get('class_weights').numbers()] : null,
    termCriteria: readCriteria(model.get('term_criteria'), DEFAULT_CRITERIA),
  };
}

function readVectors(model: ModelNode, prefix: string, cols: number): Mat {
  const items = model
    .get(`${prefix}support_vectors`)
    .items(model.get(`${prefix}sv_total`).integer(1));
  // Nothing is allocated until the numbers are known to be there.
  const rows = items.map((item) => Float32Array.from(item.numbers(cols)));
  const values = new Float32Array(rows.length * cols);
  for (let y = 0; y < rows.length; y++) values.set(rows[y], y * cols);
  return Mat.wrap(values, [rows.length, cols]);
}

/** Without an index, a function uses every vector in turn. */
function readDecision(node: ModelNode, total: number, mayIndex: boolean): Decision {
  const isIndexed = mayIndex && node.has('index');
  const count = node.get('sv_count').integer(isIndexed ? 1 : total, total);
  return {
    rho: node.get('rho').number(),
    alphas: node.get('alpha').numbers(count),
    indices: isIndexed ? node.get('index').integers(count, 0, total - 1) : indicesUpTo(count),
  };
}

export function readMachine(model: ModelNode): Fitted<Machine> {
  const parameters = readParameters(model);
  const cols = model.get('var_count').integer(1);
  const labels = separatesClasses(parameters)
    ? readLabels(model.get('class_labels'), model.get('class_count').integer(2))
    : undefined;
  const vectors = readVectors(model, '', cols);
  const uncompressed = model.has('uncompressed_support_vectors')
    ? readVectors(model, 'uncompressed_', cols)
    : undefined;
  const decisions = model
    .get('decision_functions')
    .items(labels ? (labels.length * (labels.length - 1)) / 2 : 1)
    .map((node) => readDecision(node, vectors.rows, labels !== undefined));
  const state = new Machine(parameters, labels, vectors, decisions, uncompressed);
  return { state, ...readVariables(model, cols) };
}
