import type { Point } from '../geometry/types.js';
import { inputPlane } from '../layout/inputs.js';
import { type InputArray, inputMat } from '../mat/input.js';
import type { Mat } from '../mat/mat.js';
import { type SparseElement, SparseMat } from '../sparse/sparse-mat.js';
import { storedElements } from '../sparse/statistics.js';
import { minMaxKernel } from './kernels.js';
import { indicesAt, pointAt } from './position.js';
import { readSelection, type SelectionOptions } from './selection.js';

/** What {@link minMaxLoc} returns. */
export interface MinMaxLoc {
  minVal: number;
  maxVal: number;
  minLoc: Point;
  maxLoc: Point;
}

/** What {@link minMaxIdx} returns. Each position has an index for each dimension. */
export interface MinMaxIdx {
  minVal: number;
  maxVal: number;
  minIdx: number[];
  maxIdx: number[];
}

const NOTHING = [0, 0, -1, -1];

/** The two values, then the index of the element that has each. */
function extremes(fn: string, src: Mat, options: SelectionOptions): ArrayLike<number> {
  const found = minMaxKernel.run([src, readSelection(fn, options, src)]);
  return found.length > 0 ? found : NOTHING;
}

/**
 * The least and greatest value of a matrix of any type, over all its channels, and the first pixel
 * that has each. NaN is ignored. If no value counts, both are 0, at (-1, -1).
 */
export function minMaxLoc(src: InputArray, options?: SelectionOptions): MinMaxLoc;
/** The least and greatest stored value of a sparse matrix, and the index of an element with each. */
export function minMaxLoc(src: SparseMat<SparseElement>): MinMaxIdx;
export function minMaxLoc(
  src: InputArray | SparseMat<SparseElement>,
  options: SelectionOptions = {},
): MinMaxLoc | MinMaxIdx {
  if (src instanceof SparseMat) {
    const [values, mask] = storedElements('minMaxLoc', src, options);
    const found = extremes('minMaxLoc', values, { mask });
    const indexOf = (slot: number) =>
      slot < 0 ? src.shape.map(() => -1) : src.table.indexAt(slot);
    return {
      minVal: found[0],
      maxVal: found[1],
      minIdx: indexOf(found[2]),
      maxIdx: indexOf(found[3]),
    };
  }
  const mat = inputPlane('minMaxLoc', 'src', src);
  const found = extremes('minMaxLoc', mat, options);
  return {
    minVal: found[0],
    maxVal: found[1],
    minLoc: pointAt(mat, found[2]),
    maxLoc: pointAt(mat, found[3]),
  };
}

/** {@link minMaxLoc} for any number of dimensions. A position is `[row, col]` in two. */
export function minMaxIdx(src: InputArray, options: SelectionOptions = {}): MinMaxIdx {
  const mat = inputMat('minMaxIdx', 'src', src);
  const found = extremes('minMaxIdx', mat, options);
  return {
    minVal: found[0],
    maxVal: found[1],
    minIdx: indicesAt(mat, found[2]),
    maxIdx: indicesAt(mat, found[3]),
  };
}
