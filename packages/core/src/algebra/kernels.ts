import { coreAlgebra } from '@cv/wasm/core/algebra';
import { defineKernel } from '../registry/kernel.js';

export const gemmKernel = defineKernel(coreAlgebra, 'gemm', [
  'in src1',
  'in src2',
  'double alpha',
  'in? src3',
  'double beta',
  'out dst',
  'int flags',
]);
export const gramMatrixKernel = defineKernel(coreAlgebra, 'gramMatrix', [
  'in src',
  'out dst',
  'bool ofColumns',
  'double factor',
]);
export const completeSymmKernel = defineKernel(coreAlgebra, 'completeSymm', [
  'inout matrix',
  'bool lowerToUpper',
]);
export const determinantKernel = defineKernel(coreAlgebra, 'determinant', ['in matrix'], 'double');
export const solveByLuKernel = defineKernel(
  coreAlgebra,
  'solveByLu',
  ['in a', 'in? b', 'out x'],
  'int',
);
export const solveByCholeskyKernel = defineKernel(
  coreAlgebra,
  'solveByCholesky',
  ['in a', 'in? b', 'out x'],
  'int',
);
export const solveByQrKernel = defineKernel(
  coreAlgebra,
  'solveByQr',
  ['in a', 'in b', 'out x'],
  'int',
);
export const symmetricEigenKernel = defineKernel(
  coreAlgebra,
  'symmetricEigen',
  ['in matrix', 'out values', 'out? vectors'],
  'int',
);
export const singularValuesKernel = defineKernel(coreAlgebra, 'singularValues', [
  'in a',
  'out w',
  'out? u',
  'out? vt',
]);
export const backSubstituteKernel = defineKernel(coreAlgebra, 'backSubstitute', [
  'in w',
  'in? u',
  'in vt',
  'in? b',
  'out x',
  'double cutoff',
]);
