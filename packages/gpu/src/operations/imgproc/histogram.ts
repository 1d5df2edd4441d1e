import { CV_8U, CV_32SC1, type Mat } from '@cv/core';
import { valuesOf } from '@cv/core/internal';
import type * as declared from '@cv/imgproc/kernels/histogram';
import { type DeviceKernel, deviceKernel, type Gpu } from '../../dispatch/device-kernel.js';
import { eachPixel, threads } from '../../dispatch/grid.js';
import { typeOf } from '../../programs/types.js';
import { fillMatrix } from '../core/mat.js';

const LINE = [256, 1] as const;
/** Enough for a group to repay the clearing and adding of its own counts. */
const PIXELS_PER_THREAD = 32;

/** The arguments of `binOf` in cuda/kernels/imgproc/histogram.cu. */
function binning(axes: readonly number[], edges: readonly number[]) {
  const scales: number[] = [];
  for (let i = 0, first = 0; i < axes.length; first += axes[i + 2], i += 3) {
    scales.push(axes[i + 1] / (edges[first + axes[i + 2] - 1] - edges[first]));
  }
  return { axes, dimensions: scales.length, edges, scales };
}

type Binning = ReturnType<typeof binning>;

function countBins(gpu: Gpu, image: Mat, mask: Mat | null, bins: Binning, total: number): Mat {
  const counts = gpu.scratch([1, total], CV_32SC1);
  fillMatrix(gpu, [0], counts);
  const grid = threads([Math.ceil(image.total() / PIXELS_PER_THREAD), 1], LINE);
  const args = { image, mask, counts, ...bins };
  gpu.launch('imgproc/histogram.cu:countBins', { T: typeOf(image) }, grid, args);
  return counts;
}

/** A CV_32S row of how often each value occurs in one channel of CV_8U or CV_16U. */
export function countValues(gpu: Gpu, image: Mat): Mat {
  const levels = image.depth === CV_8U ? 256 : 65536;
  return countBins(gpu, image, null, binning([0, levels, 2], [0, levels]), levels);
}

export const histogramKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.addHistogramKernel>('addHistogram', {
    operations: ['calcHist', 'histEven', 'histRange'],
    run([image, mask, axes, edges, hist], gpu) {
      const counts = countBins(gpu, image, mask, binning(axes, valuesOf(edges)), hist.total());
      const grid = eachPixel(counts, LINE);
      gpu.launch('imgproc/histogram.cu:addCounts', { T: typeOf(hist) }, grid, { counts, hist });
    },
  }),
  deviceKernel<typeof declared.backProjectKernel>('backProject', {
    operations: ['calcBackProject'],
    run([image, axes, edges, values, dst], gpu) {
      const args = { image, values, dst, ...binning(axes, valuesOf(edges)) };
      gpu.launch('imgproc/histogram.cu:backProject', { T: typeOf(image) }, eachPixel(dst), args);
    },
  }),
  deviceKernel<typeof declared.equalizingTableKernel>('equalizingTable', {
    operations: ['equalizeHist'],
    run([src, table], gpu) {
      const args = { counts: countValues(gpu, src), table };
      gpu.launch('imgproc/equalize.cu:equalizingTable', {}, eachPixel(table, LINE), args);
    },
  }),
];
