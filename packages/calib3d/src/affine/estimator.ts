import type { Mat } from '@cv/core';
import { cofactorsOf, plus } from '../camera/matrix3.js';
import type { Estimator, Loss, Model, ModelKind } from '../robust/estimator.js';
import { holdStill, type NormalEquations } from '../robust/normal-equations.js';
import {
  affine2DErrorsKernel,
  affine2DScoresKernel,
  affine3DErrorsKernel,
  affine3DScoresKernel,
  affineMomentsKernel,
} from './kernels.js';

/** In n dimensions, a model is n rows of n + 1 entries. */
const IN_A_PLANE: ModelKind = {
  size: 6,
  sampleSize: 3,
  scores: affine2DScoresKernel,
  errors: affine2DErrorsKernel,
};
const IN_SPACE: ModelKind = {
  size: 12,
  sampleSize: 4,
  scores: affine3DScoresKernel,
  errors: affine3DErrorsKernel,
};

/** Edges whose box has this share of the volume that right angles would give it are flat. */
const MIN_VOLUME = 1e-5;

/** Fits affine transforms to pairs of 2-D or 3-D points by the error at the target. */
export class AffineEstimator implements Estimator {
  readonly kind: ModelKind;
  protected readonly values: ArrayLike<number>;

  /** `data` has a row for each coordinate of the sources, then for each of the targets. */
  constructor(readonly data: Mat) {
    this.kind = data.rows === 4 ? IN_A_PLANE : IN_SPACE;
    this.values = data.data;
  }

  /** The edges from the first source point go to those from the first target. */
  fitSample(sample: readonly number[], models: Model[]): void {
    const [{ values }, count, n] = [this, this.data.cols, this.data.rows / 2];
    const along = (row: number, edge: number) =>
      values[row * count + sample[edge + 1]] - values[row * count + sample[0]];
    // In a plane, the third edge stands on it.
    const edges = [0, 0, 0, 0, 0, 0, 0, 0, 1];
    let box = 1;
    for (let edge = 0; edge < n; edge++) {
      let square = 0;
      for (let c = 0; c < n; c++) {
        edges[3 * edge + c] = along(c, edge);
        square += edges[3 * edge + c] ** 2;
      }
      box *= Math.sqrt(square);
    }
    const cofactors = cofactorsOf(edges);
    const volume = edges[0] * cofactors[0] + edges[1] * cofactors[1] + edges[2] * cofactors[2];
    if (!(Math.abs(volume) > MIN_VOLUME * box)) return;

    const model: number[] = [];
    for (let row = n; row < 2 * n; row++) {
      let shift = values[row * count + sample[0]];
      for (let c = 0; c < n; c++) {
        let entry = 0;
        for (let edge = 0; edge < n; edge++) entry += along(row, edge) * cofactors[3 * edge + c];
        model.push(entry / volume);
        shift -= (entry / volume) * values[c * count + sample[0]];
      }
      model.push(shift);
    }
    models.push(model);
  }

  /** Each row of the model has the same Jacobian, (source, 1), and its own residual. */
  normalEquations(model: Model, { limit, scale }: Loss): NormalEquations {
    const moments = affineMomentsKernel.run([this.data, model, limit, scale]);
    const [size, width, stride] = [model.length, this.data.rows / 2 + 1, this.data.rows + 1];
    const hessian = new Array<number>(size * size).fill(0);
    const gradient = model.map((_, i) => {
      const [row, column] = [Math.floor(i / width), i % width];
      for (let k = 0; k < width; k++)
        hessian[i * size + row * width + k] = moments[column * stride + k];
      return moments[column * stride + width + row];
    });
    return { cost: moments[stride * stride], hessian, gradient };
  }

  subtract(model: Model, step: readonly number[]): Model {
    return plus(model, step, -1);
  }
}

/** Fits a turn, a uniform scale and a shift in a plane: (a, −b, x; b, a, y). */
export class SimilarityEstimator extends AffineEstimator {
  override readonly kind: ModelKind = { ...IN_A_PLANE, sampleSize: 2 };

  /** a + b i is the quotient of the two edges, as complex numbers. */
  override fitSample([i, j]: readonly number[], models: Model[]): void {
    const at = (row: number, index: number) => this.values[row * this.data.cols + index];
    const [x, y, u, v] = [0, 1, 2, 3].map((row) => at(row, j) - at(row, i));
    const square = x * x + y * y;
    if (square === 0) return;
    const [a, b] = [(u * x + v * y) / square, (v * x - u * y) / square];
    const [shiftX, shiftY] = [
      at(2, i) - a * at(0, i) + b * at(1, i),
      at(3, i) - b * at(0, i) - a * at(1, i),
    ];
    models.push([a, -b, shiftX, b, a, shiftY]);
  }

  override normalEquations(model: Model, loss: Loss): NormalEquations {
    const equations = super.normalEquations(model, loss);
    holdStill(equations, [1, 0, 0, 0, -1, 0]);
    holdStill(equations, [0, 1, 0, 1, 0, 0]);
    return equations;
  }

  override subtract(model: Model, step: readonly number[]): Model {
    const [a, , x, b, , y] = super.subtract(model, step);
    return [a, -b, x, b, a, y];
  }
}
