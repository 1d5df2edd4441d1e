import { defineKernel } from '@cv/core/internal';
import { calib3dRobust } from '@cv/wasm/calib3d/robust';

/** The parameters of the two kernels that each kind of model has. See `robust/model.h`. */
export const SCORES = ['in data', 'in models', 'double limit', 'double toBeat'] as const;
export const ERRORS = ['in data', 'in models', 'out errors'] as const;

export const medianScoresKernel = defineKernel(
  calib3dRobust,
  'medianScores',
  ['in errors', 'double toBeat'],
  'double[]',
);
export const medianBelowKernel = defineKernel(
  calib3dRobust,
  'medianBelow',
  ['in errors', 'double limit'],
  'double[]',
);
