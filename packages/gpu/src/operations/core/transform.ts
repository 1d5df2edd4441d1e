import type * as declared from '@cv/core/kernels/transform';
import { type DeviceKernel, deviceKernel } from '../../dispatch/device-kernel.js';
import { eachValue } from '../../dispatch/grid.js';
import { floatFor } from '../../programs/types.js';

export const transformKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.transformChannelsKernel>('transformChannels', {
    operations: ['transform'],
    run([src, dst, weights], gpu) {
      const args = { src, dst, depth: src.depth, weights };
      gpu.launch(
        'core/transform.cu:transformChannels',
        { WORK: floatFor(src) },
        eachValue(dst),
        args,
      );
    },
  }),
];
