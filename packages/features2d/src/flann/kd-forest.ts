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
  RNG,
  SVDecomp,
  vconcat,
} from '@cv/core';
import { allocate } from '@cv/core/internal';
import { kdForestBuildKernel, kdForestSearchKernel, packWholeBytesKernel } from './kernels.js';
import type { FlannSettings } from './options.js';
import type { RowIndex } from './row-index.js';

const LEAF_ROWS = 32;
/** The trees see this many principal axes, which hold most of a descriptor's variance. */
const AXES = 16;
/** Longer rows could overflow the sum of the squares of bytes. */
const MAX_BYTE_COLUMNS = 2 ** 15;

/** K-d trees, each in its own random rotation of the rows' principal axes (Silpa-Anan and Hartley, 2008). */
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
    const axes = principalAxes(rows);
    const rng = new RNG(seed);
    this.#axes = vconcat(Array.from({ length: trees }, () => turn(axes, rng)));
    const leaves = 2 ** Math.max(0, Math.ceil(Math.log2(rows.rows / LEAF_ROWS)));
    this.#splits = allocate(fn, [trees, leaves], CV_32SC2);
    this.#order = allocate(fn, [trees, rows.rows], CV_32S);
    kdForestBuildKernel.run([this.#project(rows), this.#splits, this.#order]);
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
  const parts = Array.from({ length: Math.floor(rows.rows / stride) }, (_, i) =>
    rows.row(i * stride),
  );
  const sample = vconcat(parts);
  const isTame = (mat: Mat): boolean => checkRange(mat, { minVal: -1e15, maxVal: 1e15 }).valid;
  if (!isTame(sample)) {
    for (const [y, part] of parts.entries()) if (!isTame(part)) sample.row(y).setTo(0);
  }
  return PCACompute(asFloats(sample), { maxComponents: AXES }).eigenvectors;
}

/** Other perpendicular axes that span the same space. */
function turn(axes: Mat, rng: RNG): Mat {
  const noise = Float32Array.from({ length: axes.rows ** 2 }, () => rng.uniform(-1, 1));
  return gemm(SVDecomp(Mat.wrap(noise, [axes.rows, axes.rows])).u, axes);
}
