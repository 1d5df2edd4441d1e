import type { DeviceKernel } from '../../dispatch/device-kernel.js';
import { boxKernels } from './box.js';
import { colourKernels } from './colour.js';
import { colourSpaceKernels } from './colour-spaces.js';
import { cornerKernels } from './corners.js';
import { histogramKernels } from './histogram.js';
import { integralKernels } from './integral.js';
import { levelKernels } from './levels.js';
import { linearKernels } from './linear.js';
import { morphologyKernels } from './morphology.js';
import { resizeKernels } from './resize.js';
import { thresholdKernels } from './threshold.js';
import { warpKernels } from './warp.js';

export const imgproc: readonly DeviceKernel[] = [
  ...boxKernels,
  ...colourKernels,
  ...colourSpaceKernels,
  ...cornerKernels,
  ...histogramKernels,
  ...integralKernels,
  ...levelKernels,
  ...linearKernels,
  ...morphologyKernels,
  ...resizeKernels,
  ...thresholdKernels,
  ...warpKernels,
];
