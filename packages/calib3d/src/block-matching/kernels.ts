import { defineKernel } from '@cv/core/internal';
import { calib3dBlockMatching } from '@cv/wasm/calib3d/block-matching';

export const stereoSobelPrefilterKernel = defineKernel(
  calib3dBlockMatching,
  'stereoSobelPrefilter',
  ['in src', 'out dst', 'int cap'],
);
export const stereoMeanPrefilterKernel = defineKernel(calib3dBlockMatching, 'stereoMeanPrefilter', [
  'in src',
  'in sums',
  'out dst',
  'int size',
  'int cap',
]);
export const stereoBlockMatchKernel = defineKernel(calib3dBlockMatching, 'stereoBlockMatch', [
  'in left',
  'in right',
  'out disparity',
  'int minDisparity',
  'int numDisparities',
  'int blockSize',
  'int cap',
  'int textureThreshold',
  'int uniquenessRatio',
  'int disp12MaxDiff',
  'numbers region',
  'int maxBands',
]);
export const stereoSemiGlobalMatchKernel = defineKernel(
  calib3dBlockMatching,
  'stereoSemiGlobalMatch',
  [
    'in left',
    'in right',
    'out disparity',
    'int minDisparity',
    'int numDisparities',
    'int blockSize',
    'int p1',
    'int p2',
    'int cap',
    'int uniquenessRatio',
    'int disp12MaxDiff',
    'int mode',
  ],
);
