import { defineKernel } from '@cv/core/internal';
import { features2dFlann } from '@cv/wasm/features2d/flann';

export const kdForestBuildKernel = defineKernel(features2dFlann, 'kdForestBuild', [
  'in keys',
  'out splits',
  'out order',
]);
export const kdForestSearchKernel = defineKernel(
  features2dFlann,
  'kdForestSearch',
  [
    'in splits',
    'in order',
    'in train',
    'in query',
    'in keys',
    'int checks',
    'int least',
    'int k',
    'double radius',
  ],
  'double[]',
);
export const packWholeBytesKernel = defineKernel(
  features2dFlann,
  'packWholeBytes',
  ['in floats', 'out bytes'],
  'int',
);
export const lshBuildKernel = defineKernel(features2dFlann, 'lshBuild', [
  'in train',
  'in bits',
  'out starts',
  'out order',
]);
export const lshSearchKernel = defineKernel(
  features2dFlann,
  'lshSearch',
  [
    'in bits',
    'in starts',
    'in order',
    'in train',
    'in query',
    'int level',
    'int k',
    'double radius',
  ],
  'double[]',
);
