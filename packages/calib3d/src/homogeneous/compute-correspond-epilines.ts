import type { InputArray, Mat, StreamOptions } from '@cv/core';
import { checkInteger, inputMatrix, makeType, output } from '@cv/core/internal';
import { transposed } from '../camera/matrix3.js';
import { convertPointsFromHomogeneous } from './convert-points.js';
import { linesOfPointsKernel } from './kernels.js';
import { readRealPoints } from './points.js';

/** The options of {@link computeCorrespondEpilines}. */
export interface ComputeCorrespondEpilinesOptions extends StreamOptions {
  /** Receives the result. */
  lines?: Mat | null;
}

/**
 * For points of image 1 or 2, the lines of the other image on which their matches lie. Each is
 * (a, b, c) with a x + b y + c = 0 and a² + b² = 1. The points may be homogeneous. The result is N×1
 * of three channels: CV_64F if the points are, and else CV_32F.
 */
export function computeCorrespondEpilines(
  points: InputArray,
  whichImage: 1 | 2,
  F: InputArray,
  options: ComputeCorrespondEpilinesOptions = {},
): Mat {
  const fn = 'computeCorrespondEpilines';
  const given = readRealPoints(fn, 'points', points, [2, 3], options);
  const isFirst = checkInteger(fn, 'whichImage', whichImage, 1, 2) === 1;
  const f = inputMatrix(fn, 'F', F, 3, 3);
  const lines = output(fn, given, given.shape, makeType(given.depth, 3), options.lines, {
    name: 'lines',
  });
  if (lines.empty()) return lines;
  const plain =
    given.channels === 2 ? given : convertPointsFromHomogeneous(given, { stream: options.stream });
  linesOfPointsKernel.run([plain, isFirst ? f : transposed(f), lines], options);
  return lines;
}
