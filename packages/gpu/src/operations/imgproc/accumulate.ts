import type * as declared from '@cv/imgproc/kernels/accumulate';
import { type DeviceKernel, deviceKernel } from '../../dispatch/device-kernel.js';
import { eachValue } from '../../dispatch/grid.js';
import { typeOf } from '../../programs/types.js';

export const accumulateKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.accumulateImageKernel>('accumulateImage', {
    operations: ['accumulate', 'accumulateSquare', 'accumulateProduct', 'accumulateWeighted'],
    pointwise: true,
    run([src, other, mask, sum, weight, decay], gpu) {
      const macros = { T: typeOf(src), SUM: typeOf(sum) };
      const args = { src, other, mask, sum, weight, decay };
      gpu.launch('imgproc/accumulate.cu:accumulateImage', macros, eachValue(sum), args);
    },
  }),
];
