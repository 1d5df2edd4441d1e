import {
  add,
  CV_8U,
  CV_8UC1,
  CV_16SC1,
  CV_16UC2,
  CV_32FC1,
  Mat,
  type Point,
  type RNG,
  RNG_UNIFORM,
  transpose,
} from '@cv/core';
import { allocate, withScope } from '@cv/core/internal';
import { getRectSubPix } from '@cv/imgproc';
import type { Settings } from '../parameters/configurable.js';
import { countLeavesKernel, sumLeavesKernel } from './kernels.js';
import { randomPose, type Site, type ViewOptions, Views } from './views.js';

/** Views are rendered this many at a time, so that their map stays in the cache. */
const BATCH = 128;

export interface Lesson extends Settings<ViewOptions> {
  readonly views: number;
  /** The most that is added to a pixel of a view, or taken from it. */
  readonly noiseRange: number;
  readonly onProgress?: (done: number, total: number) => void;
}

/** Trees of random comparisons between the pixels of a square patch. */
export class Forest {
  /** `tests` has a row of nodes for each tree, breadth first; a node is the numbers of two pixels. */
  constructor(
    readonly side: number,
    readonly tests: Mat,
  ) {}

  /** In a fern (Özuysal et al., 2007), all the nodes of one level make the same comparison. */
  static random(
    rng: RNG,
    side: number,
    trees: number,
    depth: number,
    kind: 'trees' | 'ferns',
  ): Forest {
    const tests = new Mat([trees, 2 ** depth - 1], CV_16UC2);
    const { data, cols } = tests;
    const pixels = side * side;
    for (let i = 0, first = 0, second = 0; i < tests.total(); i++) {
      const node = i % cols;
      if (kind === 'trees' || (node & (node + 1)) === 0) {
        first = rng.uniformInt(0, pixels);
        second = (first + rng.uniformInt(1, pixels)) % pixels;
      }
      data[2 * i] = first;
      data[2 * i + 1] = second;
    }
    return new Forest(side, tests);
  }

  get trees(): number {
    return this.tests.rows;
  }

  get leavesPerTree(): number {
    return this.tests.cols + 1;
  }

  /** How many views of each site reach each leaf: a row for each leaf, and a column for each site. */
  count(fn: string, sites: readonly Site[], rng: RNG, lesson: Lesson): Mat {
    const { views: total, noiseRange } = lesson;
    return withScope(fn, (outer) => {
      const counts = outer.keep(
        Mat.zeros([sites.length, this.trees * this.leavesPerTree], CV_32FC1),
      );
      for (const mat of [this.tests, ...sites.map(({ image }) => image)]) outer.keep(mat);
      for (let done = 0; done < total; done += BATCH) {
        const poses = Array.from({ length: Math.min(BATCH, total - done) }, () =>
          randomPose(rng, lesson),
        );
        withScope(fn, (scope) => {
          const views = new Views(scope, poses, this.side);
          const noise = scope.temporary([poses.length * this.side, this.side], CV_16SC1);
          rng.fill(noise, RNG_UNIFORM, -noiseRange, noiseRange + 1);
          for (const [row, site] of sites.entries()) {
            const patches = views.of(site);
            if (noiseRange > 0) add(patches, noise, { dst: patches, dtype: CV_8U });
            countLeavesKernel.run([patches, this.tests, counts, row]);
          }
        });
        lesson.onProgress?.(done + poses.length, total);
      }
      return transpose(counts);
    });
  }

  /** For the patch at each centre, `scale` times the sum of the rows of `table` that it reaches. */
  sum(fn: string, image: Mat, centres: readonly Point[], table: Mat, scale: number): Mat {
    const { side } = this;
    const sums = allocate(fn, [centres.length, table.cols], CV_32FC1);
    if (centres.length === 0) return sums;
    withScope(fn, (scope) => {
      scope.keep(image);
      const patches = scope.temporary([centres.length * side, side], CV_8UC1);
      for (const [i, centre] of centres.entries()) {
        getRectSubPix(image, [side, side], centre, {
          dst: patches.rowRange(i * side, (i + 1) * side),
        });
      }
      sumLeavesKernel.run([patches, this.tests, table, scale, sums]);
    });
    return sums;
  }
}
