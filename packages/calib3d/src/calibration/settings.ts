import { TERM_CRITERIA_COUNT, TERM_CRITERIA_EPS, type TermCriteriaLike } from '@cv/core';
import {
  argumentError,
  checkBits,
  checkOptions,
  describe,
  inputMatrix,
  readTermCriteria,
} from '@cv/core/internal';
import { isAbsent } from '../camera/arguments.js';
import type { Stopping } from '../solver/least-squares.js';
import * as FLAGS from './flags.js';

/** The options that `calibrateCamera` and `stereoCalibrate` share. */
export interface CalibrationOptions {
  /** Which numbers are found, and which are kept. */
  flags?: FLAGS.CalibrationFlags;
  /**
   * It stops after `maxCount` steps, or once a step changes the squared error by less than
   * `epsilon` squared of it. Default: 500 steps, and as small a change as can be measured.
   */
  criteria?: TermCriteriaLike;
  /** Told after each step how many of the most are done, and at the end that all are. */
  onProgress?: (done: number, total: number) => void;
}

export interface Settings {
  readonly fn: string;
  readonly flags: number;
  readonly stopping: Stopping;
}

const MAX_STEPS = 500;
/** Rounding hides a smaller change in a sum of many squares. */
const MIN_TOLERANCE = 1e-12;

export function readSettings(
  fn: string,
  options: CalibrationOptions,
  defaultFlags: number,
): Settings {
  checkOptions(fn, options);
  const { onProgress } = options;
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw argumentError(fn, 'onProgress', 'a function', describe(onProgress));
  }
  const { type, maxCount, epsilon } = readTermCriteria(
    fn,
    'criteria',
    options.criteria ?? [0, 0, 0],
  );
  const maxIterations = type & TERM_CRITERIA_COUNT ? maxCount : MAX_STEPS;
  return {
    fn,
    flags: checkBits(fn, 'flags', options.flags ?? defaultFlags, FLAGS),
    stopping: {
      maxIterations,
      tolerance: Math.max(type & TERM_CRITERIA_EPS ? epsilon ** 2 : 0, MIN_TOLERANCE),
      onStep: onProgress && ((count) => onProgress(count, maxIterations)),
    },
  };
}

/** The fx / fy of a camera matrix of which nothing else is used; 1 if there is none. */
export function readAspectRatio({ fn, flags }: Settings, name: string, value: unknown): number {
  if (!(flags & FLAGS.CALIB_FIX_ASPECT_RATIO) || isAbsent(fn, name, value)) return 1;
  const matrix = inputMatrix(fn, name, value, 3, 3);
  const ratio = matrix[0] / matrix[4];
  if (ratio >= 0.01 && ratio <= 100) return ratio;
  throw argumentError(fn, `fx / fy of ${name}`, 'from 0.01 to 100', describe(ratio));
}
