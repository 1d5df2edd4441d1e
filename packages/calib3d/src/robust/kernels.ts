import { defineKernel } from '@cv/core/internal';
import { calib3dRobust } from '@cv/wasm/calib3d/robust';

export const consensusScoresKernel = defineKernel(
  calib3dRobust,
  'consensusScores',
  ['in errors', 'double limit', 'double scale'],
  'double[]',
);
export const medianScoresKernel = defineKernel(
  calib3dRobust,
  'medianScores',
  ['in errors', 'double toBeat'],
  'double[]',
);
