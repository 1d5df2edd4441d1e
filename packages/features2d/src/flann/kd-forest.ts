import {
  CV_8U,
  CV_32F,
  CV_32S,
  CV_32SC2,
  checkRange,
  GEMM_2_T,
  gemm,
  Mat,
  PCACompute,
  vconcat,
} from '@cv/core';
import { allocate } from '@cv/core/internal';
import { kdForestBuildKernel, kdForestSearchKernel, packWholeBytesKernel } from './kernels.js';
import type { FlannSettings } from './options.js';
import type { RowIndex } from './row-index.js';

const LEAF_ROWS = 32;
/** The trees split along this many principal axes, which hold most of any descriptor's variance. */
const AXES = 32;
/** Longer rows could overflow the sum of the squares of bytes. */
const MAX_BYTE_COLUMNS = 2 ** 15;

/** Randomised k-d trees along the principal axes of the rows (Silpa-Anan and Hartley, 2008). */
export class KdForest implements RowIndex {
  readonly #rows: Mat;
  readonly #axes: Mat;
  readonly #splits: Mat;
  readonly #order: Mat;
  readonly #checks: number;

  constructor(
    fn: string,
    rows: Mat,
    { indexParams: { trees }, searchParams, seed }: FlannSettings,
  ) {
    this.#checks = searchParams.checks;
    this.#rows = compact(fn, rows);
    this.#axes = principalAxes(rows);
    const leaves = 2 ** Math.max(0, Math.ceil(Math.log2(rows.rows / LEAF_ROWS)));
    this.#splits = allocate(fn, [trees, leaves], CV_32SC2);
    this.#order = allocate(fn, [trees, rows.rows], CV_32S);
    kdForestBuildKernel.run([this.#project(rows), seed, this.#splits, this.#order]);
  }

  search(fn: string, query: Mat, k: number, radius: number): ArrayLike<number> {
    const rows = this.#rows.depth === CV_8U ? compact(fn, query) : asFloats(query);
    const least = radius === Infinity ? k : 0;
    return kdForestSearchKernel.run([
      this.#splits,
      this.#order,
      this.#rows,
      rows,
      this.#project(query),
      this.#checks,
      least,
      k,
      radius,
    ]);
  }

  #project(rows: Mat): Mat {
    return gemm(asFloats(rows), this.#axes, { flags: GEMM_2_T });
  }
}

const asFloats = (rows: Mat): Mat => (rows.depth === CV_32F ? rows : rows.convertTo(CV_32F));

/** Bytes if they hold the values, as they do SIFT's: a search spends its time fetching rows. */
function compact(fn: string, rows: Mat): Mat {
  if (rows.cols > MAX_BYTE_COLUMNS) return asFloats(rows);
  if (rows.depth === CV_8U) return rows;
  const bytes = allocate(fn, rows.shape, CV_8U);
  return packWholeBytesKernel.run([rows, bytes]) ? bytes : rows;
}

/** A row for each axis, from an even sample of the rows. */
function principalAxes(rows: Mat): Mat {
  // The cost is cubic in the smaller of the sample's two sides.
  const stride = Math.ceil(rows.rows / (rows.cols <= 256 ? 1024 : 256));
  const sample: Mat[] = [];
  for (let y = 0; y < rows.rows; y += stride) {
    const row = rows.row(y);
    if (checkRange(row, { minVal: -1e15, maxVal: 1e15 }).valid) sample.push(row);
  }
  if (sample.length < 2) return Mat.eye([Math.min(AXES, rows.cols), rows.cols], CV_32F);
  return PCACompute(asFloats(vconcat(sample)), { maxComponents: AXES }).eigenvectors;
}
