import type * as declared from '@cv/calib3d/kernels/disparity';
import { CV_32F, CV_32S, type Mat } from '@cv/core';
import { type DeviceKernel, deviceKernel, type Gpu } from '../../dispatch/device-kernel.js';
import { eachPixel } from '../../dispatch/grid.js';
import { typeOf } from '../../programs/types.js';

/** The weight of each contrast from 0 to 255. The host drops the tiny ones. */
function likenessFor(sigma: number): Float32Array {
  return Float32Array.from({ length: 256 }, (_, contrast) => {
    const weight = Math.exp(-0.5 * (contrast / sigma) ** 2);
    return weight < 1e-12 ? 0 : weight;
  });
}

/** The weight of each place in the window, row by row. */
function nearnessFor(radius: number): Float32Array {
  const side = 2 * radius + 1;
  return Float32Array.from({ length: side * side }, (_, i) =>
    Math.exp(-Math.hypot((i % side) - radius, Math.floor(i / side) - radius) / (radius + 1)),
  );
}

const MOST_GROUPS = 256;

/** The least value of a map, as a 1×1 matrix of floats that stays on the device. */
function leastOf(gpu: Gpu, map: Mat): Mat {
  const reduce = (src: Mat, groups: number): Mat => {
    const least = gpu.scratch([1, groups], CV_32F);
    const grid = { groups: [groups, 1], group: [256, 1] } as const;
    gpu.launch('calib3d/reproject.cu:leastOfRows', { T: typeOf(src) }, grid, { src, least });
    return least;
  };
  return reduce(reduce(map, Math.min(map.rows, MOST_GROUPS)), 1);
}

export const disparityKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.filterSpecklesKernel>('filterSpeckles', {
    operations: ['filterSpeckles'],
    run([image, blank, maxSize, maxDiff], gpu) {
      const forest = gpu.scratch([2, image.total()], CV_32S);
      const args = { image, forest, blank, maxSize, maxDiff };
      for (const step of ['linkAlongRows', 'linkAcrossRows', 'measurePatches', 'paintSpeckles']) {
        gpu.launch(`calib3d/speckles.cu:${step}`, { T: typeOf(image) }, eachPixel(image), args);
      }
    },
  }),
  deviceKernel<typeof declared.disparityBilateralFilterKernel>('disparityBilateralFilter', {
    operations: ['DisparityBilateralFilter'],
    run([disparity, image, result, radius, iters, edgeStep, maxStep, sigmaRange], gpu) {
      const weights = { likeness: likenessFor(sigmaRange), nearness: nearnessFor(radius) };
      const spare = iters > 1 ? gpu.scratch([result.rows, result.cols], result.type) : result;
      // The passes write two matrices in turn, and end with the result.
      for (let left = iters, src = disparity; left > 0; left--) {
        const dst = left % 2 === 1 ? result : spare;
        const args = { ...weights, src, image, dst, radius, edgeStep, maxStep };
        gpu.launch('calib3d/bilateral.cu:refineEdges', { T: typeOf(dst) }, eachPixel(dst), args);
        src = dst;
      }
    },
  }),
  deviceKernel<typeof declared.drawColorDispKernel>('drawColorDisp', {
    operations: ['drawColorDisp'],
    run([disparity, dst, ndisp], gpu) {
      const [macros, args] = [{ T: typeOf(disparity) }, { disparity, dst, ndisp }];
      gpu.launch('calib3d/colour.cu:colourDisparities', macros, eachPixel(dst), args);
    },
  }),
  deviceKernel<typeof declared.reprojectImageTo3DKernel>('reprojectImageTo3D', {
    operations: ['reprojectImageTo3D'],
    run([disparity, dst, q, handleMissingValues], gpu) {
      const missing = handleMissingValues ? leastOf(gpu, disparity) : null;
      const args = { disparity, missing, dst, q };
      gpu.launch('calib3d/reproject.cu:reproject', { T: typeOf(disparity) }, eachPixel(dst), args);
    },
  }),
];
