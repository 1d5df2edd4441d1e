import type { DeviceKernel } from '../../dispatch/device-kernel.js';
import { boxKernels } from './box.js';
import { cornerKernels } from './corners.js';
import { histogramKernels } from './histogram.js';
import { integralKernels } from './integral.js';
import { levelKernels } from './levels.js';
import { linearKernels } from './linear.js';
import { morphologyKernels } from './morphology.js';
import { thresholdKernels } from './threshold.js';

export const imgproc: readonly DeviceKernel[] = [
  ...linearKernels,
  ...boxKernels,
  ...morphologyKernels,
  ...integralKernels,
  ...histogramKernels,
  ...levelKernels,
  ...cornerKernels,
  ...thresholdKernels,
];
