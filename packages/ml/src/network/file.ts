/** A perceptron in OpenCV's file. Since 2.4, only `layer_sizes` has changed: it was a matrix. */
import { Mat } from '@cv/core';
import { readCriteria, writeCriteria } from '../model/criteria.js';
import { nameOf, readLabels } from '../model/fields.js';
import type { ModelNode } from '../model/model-node.js';
import { layersOf, type Network } from './network.js';
import {
  ACTIVATIONS,
  type ANN_MLPSettings,
  activationParameters,
  DEFAULT_CRITERIA,
  inputSettings,
  METHODS,
  responseRange,
  weightCount,
} from './settings.js';

/** The settings of each method, by their keys in the file. */
const METHOD_FIELDS = {
  BACKPROP: { dw_scale: 'backpropWeightScale', moment_scale: 'backpropMomentumScale' },
  RPROP: {
    dw0: 'rpropDW0',
    dw_plus: 'rpropDWPlus',
    dw_minus: 'rpropDWMinus',
    dw_min: 'rpropDWMin',
    dw_max: 'rpropDWMax',
  },
} as const;

/** How far past its range OpenCV lets a response lie in an update. */
const RANGE_SLACK = 0.03;

export function writeNetwork(settings: ANN_MLPSettings, network: Network): object {
  const method = settings.trainMethod === METHODS.BACKPROP ? 'BACKPROP' : 'RPROP';
  const fields = Object.entries(METHOD_FIELDS[method]).map(([key, name]) => [key, settings[name]]);
  const [low, high] = responseRange(settings);
  return {
    format: 3,
    layer_sizes: settings.layerSizes,
    activation_function: nameOf(ACTIVATIONS, settings.activationFunction),
    f_param1: settings.param1,
    f_param2: settings.param2,
    min_val: low,
    max_val: high,
    min_val1: low - RANGE_SLACK,
    max_val1: Math.min(high + RANGE_SLACK, 1),
    training_params: {
      train_method: method,
      ...Object.fromEntries(fields),
      term_criteria: writeCriteria(settings.termCriteria),
    },
    input_scale: network.inputScale.data,
    output_scale: network.outputScale.data,
    inv_output_scale: network.inverseScale.data,
    weights: layersOf(network.weights, settings.layerSizes).map(({ whole }) => whole.clone().data),
    class_labels: network.labels,
  };
}

export function readSettings(model: ModelNode): ANN_MLPSettings {
  const layerSizes = [...model.get('layer_sizes').integers(undefined, 1)];
  if (layerSizes.length < 2) throw model.get('layer_sizes').error('must hold two sizes or more');
  const activationFunction = model
    .get('activation_function', 'activation_function_id')
    .choice(ACTIVATIONS);
  const [param1, param2] = [model.get('f_param1').number(0), model.get('f_param2').number(0)];
  const training = model.get('training_params');
  const method = training.get('train_method').string('') === 'BACKPROP' ? 'BACKPROP' : 'RPROP';
  const settings = {
    ...inputSettings('ANN_MLP', {}),
    layerSizes,
    activationFunction,
    ...activationParameters(activationFunction, param1, param2),
    trainMethod: METHODS[method],
    termCriteria: readCriteria(training.get('term_criteria'), DEFAULT_CRITERIA),
  };
  for (const [key, name] of Object.entries(METHOD_FIELDS[method])) {
    settings[name] = training.get(key).number(settings[name]);
  }
  return settings;
}

export function readNetwork(model: ModelNode, sizes: readonly number[]): Network {
  const outputs = sizes[sizes.length - 1];
  const scale = (key: string, count: number): Mat =>
    Mat.wrap(model.get(key).numbers(2 * count), [1, 2 * count]);
  const matrices = model
    .get('weights')
    .items(sizes.length - 1)
    .map((item, i) => item.numbers((sizes[i] + 1) * sizes[i + 1]));
  const weights = new Float64Array(weightCount(sizes));
  let start = 0;
  for (const matrix of matrices) {
    weights.set(matrix, start);
    start += matrix.length;
  }
  return {
    weights: Mat.wrap(weights, [1, weights.length]),
    inputScale: scale('input_scale', sizes[0]),
    outputScale: scale('output_scale', outputs),
    inverseScale: scale('inv_output_scale', outputs),
    labels: model.has('class_labels') ? readLabels(model.get('class_labels'), outputs) : undefined,
  };
}
