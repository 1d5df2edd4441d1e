import { defineKernel } from '@cv/core/internal';
import { calib3dBeliefPropagation } from '@cv/wasm/calib3d/belief-propagation';

export const stereoBeliefPropagationKernel = defineKernel(
  calib3dBeliefPropagation,
  'stereoBeliefPropagation',
  [
    'in left',
    'in right',
    'out disparity',
    'int ndisp',
    'int iters',
    'int levels',
    'double maxDataTerm',
    'double dataWeight',
    'double maxDiscTerm',
    'double discSingleJump',
    'int messageDepth',
    'int maxBands',
  ],
);
export const stereoBeliefPropagationFromCostKernel = defineKernel(
  calib3dBeliefPropagation,
  'stereoBeliefPropagationFromCost',
  [
    'in costs',
    'out disparity',
    'int ndisp',
    'int iters',
    'int levels',
    'double maxDiscTerm',
    'double discSingleJump',
    'int messageDepth',
    'int maxBands',
  ],
);
export const stereoConstantSpaceBPKernel = defineKernel(
  calib3dBeliefPropagation,
  'stereoConstantSpaceBP',
  [
    'in left',
    'in right',
    'out disparity',
    'int ndisp',
    'int iters',
    'int levels',
    'int nrPlane',
    'double maxDataTerm',
    'double dataWeight',
    'double maxDiscTerm',
    'double discSingleJump',
    'int minDispTh',
    'bool useLocalInitDataCost',
    'int messageDepth',
    'int maxBands',
  ],
);
