import { CV_32F, type InputArray, type Mat } from '@cv/core';
import {
  argumentError,
  checkFlag,
  inputMat,
  requireSameShape,
  requireSameType,
} from '@cv/core/internal';
import {
  HISTCMP_BHATTACHARYYA,
  HISTCMP_CHISQR,
  HISTCMP_CHISQR_ALT,
  HISTCMP_CORREL,
  HISTCMP_INTERSECT,
  HISTCMP_KL_DIV,
  type HistogramComparison,
} from './flags.js';
import { compareHistKernel } from './kernels.js';

const METHODS = {
  HISTCMP_CORREL,
  HISTCMP_CHISQR,
  HISTCMP_INTERSECT,
  HISTCMP_BHATTACHARYYA,
  HISTCMP_CHISQR_ALT,
  HISTCMP_KL_DIV,
};

/** Measures how alike two histograms of one shape are. Other depths are taken as CV_32F. */
export function compareHist(H1: InputArray, H2: InputArray, method: HistogramComparison): number {
  const fn = 'compareHist';
  const first = readHistogram(fn, 'H1', H1);
  const second = readHistogram(fn, 'H2', H2);
  requireSameShape(fn, 'H2', second, 'H1', first);
  requireSameType(fn, 'H2', second, 'H1', first);
  return compareHistKernel.run([first, second, checkFlag(fn, 'method', method, METHODS)]);
}

function readHistogram(fn: string, name: string, value: unknown): Mat {
  const hist = inputMat(fn, name, value);
  if (hist.empty()) throw argumentError(fn, name, 'non-empty', String(hist), 'BAD_SIZE');
  return hist.depth === CV_32F ? hist : hist.convertTo(CV_32F);
}
