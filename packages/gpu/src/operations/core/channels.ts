import type { Mat } from '@cv/core';
import type * as declared from '@cv/core/kernels/channels';
import { type DeviceKernel, deviceKernel, type Gpu } from '../../dispatch/device-kernel.js';
import { eachPixel, eachValue } from '../../dispatch/grid.js';
import { bitsOf } from '../../programs/types.js';

function mix(
  gpu: Gpu,
  sources: readonly (Mat | null)[],
  dst: Mat,
  origins: readonly number[],
): void {
  const [a, b = null, c = null, d = null] = sources;
  const args = { a, b, c, d, dst, origins };
  gpu.launch('core/channels.cu:mixChannels', { T: bitsOf(dst) }, eachValue(dst), args);
}

export const channelKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.splitKernel>('split', {
    operations: ['split'],
    run([src, a, b, c, d], gpu) {
      gpu.launch('core/channels.cu:split', { T: bitsOf(src) }, eachPixel(src), { src, a, b, c, d });
    },
  }),
  deviceKernel<typeof declared.mergeKernel>('merge', {
    operations: ['merge'],
    run: ([a, b, c, d, dst], gpu) => mix(gpu, [a, b, c, d], dst, [0, 1, 2, 3]),
  }),
  deviceKernel<typeof declared.mixChannelsKernel>('mixChannels', {
    operations: ['mixChannels', 'insertChannel', 'merge'],
    run: ([a, b, c, d, dst, origins], gpu) => mix(gpu, [a, b, c, d], dst, origins),
  }),
  deviceKernel<typeof declared.pickChannelsKernel>('pickChannels', {
    operations: ['mixChannels', 'extractChannel'],
    run: ([src, dst, origins], gpu) => mix(gpu, [src], dst, origins),
  }),
];
