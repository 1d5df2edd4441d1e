/** A perceptron's weights, and its forward pass. */
import { CV_32F, CV_64F, gemm, Mat } from '@cv/core';
import { allocate, type Scope, withScope } from '@cv/core/internal';
import { activateLayerKernel, scaleColumnsKernel } from './kernels.js';
import { type ANN_MLPSettings, activationOf } from './settings.js';

/** All are single rows of CV_64F. A scale has a factor and a shift for each neuron of its layer. */
export interface Network {
  /** Each layer's matrix in turn: a row for each of its inputs, and a last one of biases. */
  readonly weights: Mat;
  readonly inputScale: Mat;
  /** From the last layer's outputs to the responses, and back. */
  readonly outputScale: Mat;
  readonly inverseScale: Mat;
  /** The class of each output, if it was trained on labels. */
  readonly labels: Int32Array | undefined;
}

/** Views of one layer's part of a row like {@link Network.weights}. */
export interface Layer {
  readonly whole: Mat;
  readonly matrix: Mat;
  readonly biases: Mat;
}

export function layersOf(row: Mat, sizes: readonly number[]): Layer[] {
  let end = 0;
  return sizes.slice(1).map((neurons, i) => {
    const [start, inputs] = [end, sizes[i]];
    end += (inputs + 1) * neurons;
    const whole = row.colRange(start, end).reshape(1, inputs + 1);
    return { whole, matrix: whole.rowRange(0, inputs), biases: whole.row(inputs) };
  });
}

/** Samples pass through this many at a time, so that the layers' outputs stay in the cache. */
const BLOCK_ROWS = 512;

/** Calls `body` on blocks that tile `count` rows. */
export function forEachBlock(count: number, body: (start: number, end: number) => void): void {
  for (let start = 0; start < count; start += BLOCK_ROWS) {
    body(start, Math.min(start + BLOCK_ROWS, count));
  }
}

/** Room for the values of each layer after the inputs. */
export function layerBuffers(scope: Scope, sizes: readonly number[], rows: number): Mat[] {
  return sizes.slice(1).map((size) => scope.temporary([rows, size], CV_64F));
}

/** Fills `outputs`, and `slopes` if given, layer by layer, and returns the last outputs. */
export function forward(
  settings: ANN_MLPSettings,
  layers: readonly Layer[],
  inputs: Mat,
  outputs: readonly Mat[],
  slopes?: readonly Mat[],
): Mat {
  layers.forEach(({ matrix, biases }, i) => {
    gemm(outputs[i - 1] ?? inputs, matrix, { dst: outputs[i] });
    activateLayerKernel.run([outputs[i], biases, slopes?.[i] ?? null, activationOf(settings)]);
  });
  return outputs[outputs.length - 1];
}

/** The responses to rows of samples, as CV_32F. */
export function respond(fn: string, settings: ANN_MLPSettings, network: Network, rows: Mat): Mat {
  const sizes = settings.layerSizes;
  const responses = allocate(fn, [rows.rows, sizes[sizes.length - 1]], CV_32F);
  const layers = layersOf(network.weights, sizes);
  withScope(fn, (whole) => {
    whole.keep(network.weights);
    forEachBlock(rows.rows, (start, end) =>
      withScope(fn, (scope) => {
        const inputs = scope.temporary([end - start, sizes[0]], CV_64F);
        scaleColumnsKernel.run([rows.rowRange(start, end), network.inputScale, inputs]);
        const outputs = forward(settings, layers, inputs, layerBuffers(scope, sizes, end - start));
        scaleColumnsKernel.run([outputs, network.outputScale, responses.rowRange(start, end)]);
      }),
    );
  });
  return responses;
}

/** The label of the greatest response in each row. */
export function strongestLabels({ data, rows, cols }: Mat, labels: Int32Array): Mat {
  const winners = new Float32Array(rows);
  for (let y = 0; y < rows; y++) {
    let best = 0;
    for (let x = 1; x < cols; x++) if (data[y * cols + x] > data[y * cols + best]) best = x;
    winners[y] = labels[best];
  }
  return Mat.wrap(winners, [rows, 1]);
}
