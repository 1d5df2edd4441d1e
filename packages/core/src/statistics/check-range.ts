import { argumentError, checkOptions } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import type { Point } from '../geometry/types.js';
import { type InputArray, inputMat } from '../mat/input.js';
import { firstOutOfRangeKernel } from './kernels.js';
import { indicesAt, pointAt } from './position.js';

/** The options of {@link checkRange}. */
export interface CheckRangeOptions {
  /** If false, a value that is out of range throws a `CvError`. Default: true. */
  quiet?: boolean;
  /** The least value that is in range. Default: the least finite number. */
  minVal?: number;
  /** The least value that is above the range. Default: the greatest finite number. */
  maxVal?: number;
}

/** What {@link checkRange} returns. */
export interface RangeCheck {
  /** Whether every value is in range. */
  valid: boolean;
  /** The first pixel that is not, or (-1, -1). Dimensions before the last all count as rows. */
  pos: Point;
}

function readBound(fn: string, name: string, value: unknown): number {
  if (typeof value !== 'number' || Number.isNaN(value)) {
    throw argumentError(fn, name, 'a number', describe(value));
  }
  return Math.min(Math.max(value, -Number.MAX_VALUE), Number.MAX_VALUE);
}

/** Checks that every value of an array of any type is finite, at least `minVal` and below `maxVal`. */
export function checkRange(a: InputArray, options: CheckRangeOptions = {}): RangeCheck {
  const fn = 'checkRange';
  const mat = inputMat(fn, 'a', a);
  checkOptions(fn, options);
  const { quiet = true, minVal = -Infinity, maxVal = Infinity } = options;
  const bounds = [readBound(fn, 'minVal', minVal), readBound(fn, 'maxVal', maxVal)] as const;
  const index = firstOutOfRangeKernel.run([mat, ...bounds]);
  const pixel = Math.floor(index / mat.channels);
  if (index < 0 || quiet) return { valid: index < 0, pos: pointAt(mat, pixel) };
  const indices = indicesAt(mat, pixel);
  const got = `${mat.at(...indices, index % mat.channels)} at [${indices.join(', ')}]`;
  throw argumentError(fn, 'each value of a', `finite and in [${minVal}, ${maxVal})`, got);
}
