import type * as declared from '@cv/calib3d/kernels/pose';
import { CV_64F } from '@cv/core';
import { type DeviceKernel, deviceKernel } from '../../dispatch/device-kernel.js';

const GROUP = [256, 1] as const;
/** The points of one pose are shared among up to MOST_GROUPS groups, with at least this many each. */
const GROUP_POINTS = 1024;
const MOST_GROUPS = 32;
const OUTLIER_COST = 0.5;

export const poseKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.poseScoresKernel>('poseScores', {
    operations: ['solvePnPRansac'],
    // All poses are scored at once, so giving up on a poor one would save nothing.
    run([data, poses, limit], gpu) {
      const shares = Math.min(Math.ceil(data.cols / GROUP_POINTS), MOST_GROUPS);
      const sums = gpu.scratch([poses.rows, 2 * shares], CV_64F);
      const grid = { groups: [shares, poses.rows], group: GROUP } as const;
      gpu.launch('calib3d/pose.cu:scorePoses', {}, grid, { data, poses, sums, limit });

      const scores = new Float64Array(2 * poses.rows);
      sums.data.forEach((sum, i) => {
        scores[2 * Math.floor(i / sums.cols) + (i % 2)] += sum;
      });
      for (let i = 0; i < scores.length; i += 2) {
        scores[i] += OUTLIER_COST * (data.cols - scores[i + 1]);
      }
      return scores;
    },
  }),
];
