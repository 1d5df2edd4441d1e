import { CV_32F, CV_32FC1, CV_32FC3, type Mat } from '@cv/core';
import type * as declared from '@cv/imgproc/kernels/corners';
import { type DeviceKernel, deviceKernel, type Gpu } from '../../dispatch/device-kernel.js';
import { eachPixel } from '../../dispatch/grid.js';
import { foldRectangles } from './fold.js';
import { filterSeparably } from './linear.js';

/** Gives the derivative of `src` for the weights along each axis, times `scale`. */
function differentiator(gpu: Gpu, src: Mat, scale: number, border: number) {
  return (alongX: readonly number[], alongY: readonly number[]): Mat => {
    const derivative = gpu.scratch([src.rows, src.cols], CV_32FC1);
    filterSeparably(gpu, src, derivative, {
      alongX: alongX.map((weight) => weight * scale),
      alongY,
      anchorX: alongX.length >> 1,
      anchorY: alongY.length >> 1,
      border,
      delta: 0,
      halvesUp: false,
    });
    return derivative;
  };
}

export const cornerKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.cornerResponseKernel>('cornerResponse', {
    operations: ['cornerEigenValsAndVecs', 'cornerHarris', 'cornerMinEigenVal'],
    run([src, dst, measure, smooth, slope, scale, side, k, border], gpu) {
      const derivative = differentiator(gpu, src, scale, border);
      const [dx, dy] = [derivative(slope, smooth), derivative(smooth, slope)];
      const [products, tensors] = [0, 1].map(() => gpu.scratch([src.rows, src.cols], CV_32FC3));
      const block = { width: side, height: side, anchorX: side >> 1, anchorY: side >> 1, border };
      const grid = eachPixel(dst);
      gpu.launch('imgproc/corners.cu:multiplyGradients', {}, grid, { dx, dy, products });
      foldRectangles(gpu, products, tensors, block, { operation: 'kSum', depth: CV_32F });
      gpu.launch('imgproc/corners.cu:measureTensors', {}, grid, { tensors, dst, measure, k });
    },
  }),
  deviceKernel<typeof declared.preCornerDetectKernel>('preCornerDetect', {
    operations: ['preCornerDetect'],
    run([src, dst, smooth, slope, bend, scale, border], gpu) {
      const derivative = differentiator(gpu, src, scale, border);
      gpu.launch('imgproc/corners.cu:combineDerivatives', {}, eachPixel(dst), {
        dx: derivative(slope, smooth),
        dy: derivative(smooth, slope),
        dxx: derivative(bend, smooth),
        dyy: derivative(smooth, bend),
        dxy: derivative(slope, slope),
        dst,
      });
    },
  }),
];
