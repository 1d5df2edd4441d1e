import {
  CV_32F,
  type InputArray,
  Mat,
  type SizeLike,
  TERM_CRITERIA_COUNT,
  TERM_CRITERIA_EPS,
  type TermCriteriaLike,
} from '@cv/core';
import {
  argumentError,
  inputImage,
  inputPoints,
  readSize,
  readTermCriteria,
} from '@cv/core/internal';
import { cornerSubPixKernel } from './kernels.js';
import { GREY } from './response.js';

const MAX_ITERATIONS = 100;

/**
 * Moves each corner to where its edges meet, to a fraction of a pixel. It looks `winSize` pixels to
 * each side, less `zeroZone` to each side in the middle ([-1, -1] for none), and takes at most 100
 * steps. A corner that would leave its window stays where it was.
 *
 * A Mat of CV_32F is updated in place and returned; other points give a new N×1 of CV_32FC2. The
 * image is CV_8UC1 or CV_32FC1.
 */
export function cornerSubPix(
  image: InputArray,
  corners: InputArray,
  winSize: SizeLike,
  zeroZone: SizeLike,
  criteria: TermCriteriaLike,
): Mat {
  const fn = 'cornerSubPix';
  const src = inputImage(fn, 'image', image, GREY);
  const points = inputPoints(fn, 'corners', corners);
  const { width, height } = readSize(fn, 'winSize', winSize, 1);
  const dead = readSize(fn, 'zeroZone', zeroZone, -1);
  const { type, maxCount, epsilon } = readTermCriteria(fn, 'criteria', criteria);
  if (src.cols < 2 * width + 5 || src.rows < 2 * height + 5) {
    const accepted = `at least ${2 * height + 5}×${2 * width + 5} for this winSize`;
    throw argumentError(fn, 'image', accepted, String(src), 'BAD_SIZE');
  }
  requireInside(fn, points, src);

  const inPlace = corners instanceof Mat && corners.depth === CV_32F;
  const refined = inPlace ? corners : points.convertTo(CV_32F);
  if (refined.empty()) return refined;
  const wanted = type & TERM_CRITERIA_COUNT ? Math.max(maxCount, 1) : MAX_ITERATIONS;
  const steps = Math.min(wanted, MAX_ITERATIONS);
  const least = type & TERM_CRITERIA_EPS ? epsilon : 0;
  cornerSubPixKernel.run([src, refined, width, height, dead.width, dead.height, steps, least]);
  return refined;
}

function requireInside(fn: string, { data, rows }: Mat, image: Mat): void {
  for (let i = 0; i < rows; i++) {
    const [x, y] = [data[2 * i], data[2 * i + 1]];
    if (x >= 0 && y >= 0 && x < image.cols && y < image.rows) continue;
    throw argumentError(fn, `corners[${i}]`, `inside the image (${image})`, `(${x}, ${y})`);
  }
}
