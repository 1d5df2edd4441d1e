import type { Flag } from '@cv/core';
import {
  argumentError,
  checkFlag,
  checkInteger,
  checkNumber,
  checkOptions,
  checkPositive,
} from '@cv/core/internal';

/** What {@link GBTrees} minimises. */
export type LossFunctionType = Flag<'LossFunctionType', 0 | 1 | 3 | 4>;
/** The squared error: predicts the mean. */
export const SQUARED_LOSS: LossFunctionType = 0;
/** The absolute error: predicts the median, and ignores how far off an outlier is. */
export const ABSOLUTE_LOSS: LossFunctionType = 1;
/** Squared for the smallest nine tenths of the errors, and absolute for the rest. */
export const HUBER_LOSS: LossFunctionType = 3;
/** The cross-entropy, for two or more classes. */
export const DEVIANCE_LOSS: LossFunctionType = 4;

/** The settings of {@link GBTrees}. */
export interface GBTreesOptions {
  /** Default: `DEVIANCE_LOSS` if the responses are labels, and else `SQUARED_LOSS`. */
  lossFunctionType?: LossFunctionType | null;
  /** The rounds of boosting. Each adds a tree, or one for each class if there are over two. Default: 200. */
  weakCount?: number;
  /** The share of each tree's correction that is applied, up to 1. Default: 0.1. */
  shrinkage?: number;
  /** Each sample's chance of being learned from in a round, up to 1. Default: 0.8. */
  subsamplePortion?: number;
  /** The most splits from a root to a leaf. Default: 6. */
  maxDepth?: number;
  /**
   * A node with no more samples than this is not split. Under `ABSOLUTE_LOSS` and `HUBER_LOSS`, no
   * leaf has fewer either. Default: 10.
   */
  minSampleCount?: number;
  /** Added to the second derivative in each leaf, which draws small leaves towards 0. Default: 0.1. */
  l2Regularization?: number;
  /** For the subsamples. Default: 0. */
  seed?: number;
}

export type GBTreesSettings = Readonly<Required<GBTreesOptions>>;

function checkShare(fn: string, name: string, value: unknown): number {
  const share = checkPositive(fn, name, value);
  if (share > 1) throw argumentError(fn, name, 'above 0 and at most 1', `${share}`);
  return share;
}

export function settingsOf(options: GBTreesOptions): GBTreesSettings {
  const fn = 'GBTrees';
  checkOptions(fn, options);
  const { lossFunctionType: loss = null } = options;
  const losses = { SQUARED_LOSS, ABSOLUTE_LOSS, HUBER_LOSS, DEVIANCE_LOSS };
  return Object.freeze({
    lossFunctionType: loss === null ? null : checkFlag(fn, 'lossFunctionType', loss, losses),
    weakCount: checkInteger(fn, 'weakCount', options.weakCount ?? 200, 1),
    shrinkage: checkShare(fn, 'shrinkage', options.shrinkage ?? 0.1),
    subsamplePortion: checkShare(fn, 'subsamplePortion', options.subsamplePortion ?? 0.8),
    maxDepth: checkInteger(fn, 'maxDepth', options.maxDepth ?? 6, 0),
    minSampleCount: checkInteger(fn, 'minSampleCount', options.minSampleCount ?? 10, 0, 2 ** 30),
    l2Regularization: checkNumber(fn, 'l2Regularization', options.l2Regularization ?? 0.1, 0),
    seed: checkInteger(fn, 'seed', options.seed ?? 0),
  });
}
