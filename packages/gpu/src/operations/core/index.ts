import type { DeviceKernel } from '../../dispatch/device-kernel.js';
import { algebraKernels } from './algebra.js';
import { arithmeticKernels } from './arithmetic.js';
import { channelKernels } from './channels.js';
import { distanceKernels } from './distance.js';
import { layoutKernels } from './layout.js';
import { logicKernels } from './logic.js';
import { matKernels } from './mat.js';
import { mathsKernels } from './maths.js';
import { polarKernels } from './polar.js';
import { spectraKernels } from './spectra.js';
import { statisticsKernels } from './statistics.js';
import { transformKernels } from './transform.js';

export const core: readonly DeviceKernel[] = [
  ...matKernels,
  ...arithmeticKernels,
  ...logicKernels,
  ...mathsKernels,
  ...polarKernels,
  ...transformKernels,
  ...layoutKernels,
  ...channelKernels,
  ...statisticsKernels,
  ...algebraKernels,
  ...spectraKernels,
  ...distanceKernels,
];
