import type { DeviceKernel } from '../../dispatch/device-kernel.js';
import { thresholdKernels } from './threshold.js';

export const imgproc: readonly DeviceKernel[] = [...thresholdKernels];
