import type { DeviceKernel } from '../../dispatch/device-kernel.js';
import { accumulateKernels } from './accumulate.js';
import { boxKernels } from './box.js';
import { colourKernels } from './colour.js';
import { colourSpaceKernels } from './colour-spaces.js';
import { cornerKernels } from './corners.js';
import { histogramKernels } from './histogram.js';
import { integralKernels } from './integral.js';
import { levelKernels } from './levels.js';
import { linearKernels } from './linear.js';
import { mapKernels } from './maps.js';
import { matchingKernels } from './matching.js';
import { meanShiftKernels } from './mean-shift.js';
import { morphologyKernels } from './morphology.js';
import { pyramidKernels } from './pyramid.js';
import { resizeKernels } from './resize.js';
import { thresholdKernels } from './threshold.js';
import { warpKernels } from './warp.js';

export const imgproc: readonly DeviceKernel[] = [
  ...accumulateKernels,
  ...boxKernels,
  ...colourKernels,
  ...colourSpaceKernels,
  ...cornerKernels,
  ...histogramKernels,
  ...integralKernels,
  ...levelKernels,
  ...linearKernels,
  ...mapKernels,
  ...matchingKernels,
  ...meanShiftKernels,
  ...morphologyKernels,
  ...pyramidKernels,
  ...resizeKernels,
  ...thresholdKernels,
  ...warpKernels,
];
