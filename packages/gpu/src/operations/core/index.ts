import type { DeviceKernel } from '../../dispatch/device-kernel.js';
import { matKernels } from './mat.js';

export const core: readonly DeviceKernel[] = [...matKernels];
