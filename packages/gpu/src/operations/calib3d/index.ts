import type { DeviceKernel } from '../../dispatch/device-kernel.js';

export const calib3d: readonly DeviceKernel[] = [];
