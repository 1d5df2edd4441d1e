import type { DeviceKernel } from '../../dispatch/device-kernel.js';
import { beliefPropagationKernels } from './belief-propagation.js';
import { blockMatchingKernels } from './block-matching.js';
import { disparityKernels } from './disparity.js';
import { poseKernels } from './pose.js';
import { undistortionKernels } from './undistortion.js';

export const calib3d: readonly DeviceKernel[] = [
  ...beliefPropagationKernels,
  ...blockMatchingKernels,
  ...disparityKernels,
  ...poseKernels,
  ...undistortionKernels,
];
