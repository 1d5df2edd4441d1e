import type { Flag, InputArray, TermCriteria, TermCriteriaLike } from '@cv/core';
import {
  argumentError,
  checkFlag,
  checkNumber,
  checkOptions,
  checkPositive,
} from '@cv/core/internal';
import { inputCriteria, stopAt } from '../model/criteria.js';
import { inputVector } from '../model/samples.js';

/** What a machine does: `SVM.C_SVC` and its kin. */
export type SVMType = Flag<'SVMType'>;
/** How a machine compares samples: `SVM.RBF` and its kin. */
export type SVMKernelType = Flag<'SVMKernelType'>;

export const TYPES = { C_SVC: 100, NU_SVC: 101, ONE_CLASS: 102, EPS_SVR: 103, NU_SVR: 104 };
export const KERNELS = { LINEAR: 0, POLY: 1, RBF: 2, SIGMOID: 3, CHI2: 4, INTER: 5 };

/** The options of {@link SVM}. */
export interface SVMOptions {
  /** Default: `SVM.C_SVC`. */
  type?: SVMType;
  /** Default: `SVM.RBF`. */
  kernelType?: SVMKernelType;
  /** The cost of a mistake, for `C_SVC`, `EPS_SVR` and `NU_SVR`. Default: 1. */
  C?: number;
  /** The kernel's scale. `"auto"` is 1 over the sum of the variables' variances. Default: 1. */
  gamma?: number | 'auto';
  /** The constant of `POLY` and `SIGMOID`. Default: 0. */
  coef0?: number;
  /** The exponent of `POLY`. Default: 3. */
  degree?: number;
  /** At most this share of the samples lies beyond the margin: `NU_*` and `ONE_CLASS`. Default: 0.5. */
  nu?: number;
  /** The error that costs nothing, for `EPS_SVR`. Default: 0.1. */
  p?: number;
  /** For `C_SVC`, a factor on `C` for each class, in the order of the labels. Default: all 1. */
  classWeights?: InputArray | null;
  /** The most steps for each pair of classes, and the tolerance. Default: 1,000,000 and 0.001. */
  termCriteria?: TermCriteriaLike;
  /** The most memory for kernel values in training. It changes only the speed. Default: 256 MiB. */
  cacheBytes?: number;
}

/** Every option of {@link SVM}, with its value. */
export interface SVMSettings extends Readonly<Required<SVMOptions>> {
  readonly classWeights: readonly number[] | null;
  readonly termCriteria: TermCriteria;
}

/** Settings in which `gamma` has been worked out. */
export interface Parameters extends SVMSettings {
  readonly gamma: number;
}

export const DEFAULT_CRITERIA = /* @__PURE__ */ stopAt(1_000_000, 1e-3);

export function inputSettings(fn: string, options: SVMOptions): SVMSettings {
  checkOptions(fn, options);
  const { gamma = 1, classWeights } = options;
  const nu = checkPositive(fn, 'nu', options.nu ?? 0.5);
  if (nu > 1) throw argumentError(fn, 'nu', 'at most 1', `${nu}`);
  const weights = classWeights ? [...inputVector(fn, 'classWeights', classWeights)] : null;
  for (const weight of weights ?? []) checkPositive(fn, 'each of classWeights', weight);
  return {
    type: checkFlag(fn, 'type', options.type ?? TYPES.C_SVC, TYPES),
    kernelType: checkFlag(fn, 'kernelType', options.kernelType ?? KERNELS.RBF, KERNELS),
    C: checkPositive(fn, 'C', options.C ?? 1),
    gamma: gamma === 'auto' ? gamma : checkPositive(fn, 'gamma', gamma),
    coef0: checkNumber(fn, 'coef0', options.coef0 ?? 0),
    degree: checkPositive(fn, 'degree', options.degree ?? 3),
    nu,
    p: checkPositive(fn, 'p', options.p ?? 0.1),
    classWeights: weights,
    termCriteria: inputCriteria(fn, options.termCriteria, DEFAULT_CRITERIA),
    cacheBytes: checkPositive(fn, 'cacheBytes', options.cacheBytes ?? 2 ** 28),
  };
}

export type Tunable = 'C' | 'gamma' | 'p' | 'nu' | 'coef0' | 'degree';

/** Whether a parameter has any effect on a machine of this type and kernel. */
export function uses(
  { type, kernelType }: Pick<SVMSettings, 'type' | 'kernelType'>,
  name: Tunable,
): boolean {
  return {
    C: type !== TYPES.NU_SVC && type !== TYPES.ONE_CLASS,
    gamma: kernelType !== KERNELS.LINEAR && kernelType !== KERNELS.INTER,
    p: type === TYPES.EPS_SVR,
    nu: type !== TYPES.C_SVC && type !== TYPES.EPS_SVR,
    coef0: kernelType === KERNELS.POLY || kernelType === KERNELS.SIGMOID,
    degree: kernelType === KERNELS.POLY,
  }[name];
}

export const separatesClasses = ({ type }: SVMSettings): boolean => type < TYPES.ONE_CLASS;

/** The kernel function, as the compiled kernels take it. */
export function kernelOf({ kernelType, gamma, coef0, degree }: Parameters): number[] {
  return [kernelType, gamma, coef0, degree];
}
