import type { DeviceKernel } from '../../dispatch/device-kernel.js';
import { undistortionKernels } from './undistortion.js';

export const calib3d: readonly DeviceKernel[] = [...undistortionKernels];
