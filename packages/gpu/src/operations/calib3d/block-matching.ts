import type * as declared from '@cv/calib3d/kernels/block-matching';
import { CV_16S, CV_32S } from '@cv/core';
import {
  type DeviceKernel,
  deviceKernel,
  type LaunchArguments,
} from '../../dispatch/device-kernel.js';
import { eachPixel, type Grid, threads } from '../../dispatch/grid.js';
import { fillMatrix } from '../core/mat.js';

const SUBPIXELS = 16;
/** A group matches a tile with a column for each thread, and RUN rows. */
const TILE_WIDTH = 128;
const RUN = 8;

const tiles = (cols: number, rows: number): Grid =>
  threads([cols, Math.ceil(rows / RUN)], [TILE_WIDTH, 1]);

export const blockMatchingKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.stereoSobelPrefilterKernel>('stereoSobelPrefilter', {
    operations: ['StereoBM'],
    run([src, dst, cap], gpu) {
      gpu.launch('calib3d/prefilter.cu:sobelPrefilter', {}, eachPixel(dst), { src, dst, cap });
    },
  }),
  deviceKernel<typeof declared.stereoMeanPrefilterKernel>('stereoMeanPrefilter', {
    operations: ['StereoBM'],
    run([src, sums, dst, size, cap], gpu) {
      const args = { src, sums, dst, size, cap };
      gpu.launch('calib3d/prefilter.cu:meanPrefilter', {}, eachPixel(dst), args);
    },
  }),
  deviceKernel<typeof declared.stereoBlockMatchKernel>('stereoBlockMatch', {
    operations: ['StereoBM'],
    run([left, right, disparity, minDisparity, count, blockSize, ...rest], gpu) {
      const [cap, textureThreshold, uniquenessRatio, disp12MaxDiff, region] = rest;
      const { rows, cols } = left;
      const unmatched = (minDisparity - 1) * SUBPIXELS;
      fillMatrix(gpu, [unmatched], disparity);

      // The columns that have every disparity inside the right image.
      const [first, last] = [
        Math.max(minDisparity + count - 1, 0),
        cols + Math.min(minDisparity, 0),
      ];
      const radius = blockSize >> 1;
      const [x0, x1] = [Math.max(region[0], first), Math.min(region[2], last)];
      const [y0, y1] = [Math.max(region[1], radius), Math.min(region[3], rows - radius)];
      if (x0 >= x1 || y0 >= y1) return;

      const search = {
        minDisparity,
        count,
        radius,
        cap,
        textureThreshold,
        uniquenessRatio,
        y0,
        y1,
      };
      const match = (target: LaunchArguments, from: number, to: number) =>
        gpu.launch('calib3d/block_match.cu:matchBlocks', { RUN }, tiles(to - from, y1 - y0), {
          ...search,
          ...target,
          left,
          right,
          x0: from,
          x1: to,
        });
      if (disp12MaxDiff < 0) return match({ disparity, costs: null }, x0, x1);

      // Matches outside the region take part in the left-right check too.
      const [matches, costs, claims] = [CV_16S, CV_32S, CV_16S].map((type) =>
        gpu.scratch([rows, cols], type),
      );
      match({ disparity: matches, costs }, first, last);
      const check = { ...search, matches, costs, claims, disparity, unmatched };
      gpu.launch('calib3d/cross_check.cu:claimPixels', {}, threads([cols, y1 - y0]), {
        ...check,
        x0: Math.max(minDisparity + count, 0),
        x1: last,
      });
      gpu.launch('calib3d/cross_check.cu:keepUndisputed', {}, threads([x1 - x0, y1 - y0]), {
        ...check,
        x0,
        x1,
        tolerance: disp12MaxDiff * SUBPIXELS,
      });
    },
  }),
];
