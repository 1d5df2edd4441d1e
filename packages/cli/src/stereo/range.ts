import { INTER_AREA, resize } from '@cv/imgproc';
import { Failure } from '../output/failure.js';
import { type Pair, SUBPIXELS, semiGlobal, upToTheEdges } from './match.js';

export const MAX_RANGE = 2048;
const PROBE_WIDTH = 400;
/** A pair that is not rectified has matches for about a quarter of its pixels, by chance. */
const LEAST_MATCHED = 0.4;

/**
 * How many disparities a pair needs, a multiple of 16. It matches small copies, up to a third of
 * their width in both directions, which also shows a pair that is swapped or not rectified.
 */
export function findRange(
  pair: Pair,
  [leftName, rightName]: readonly string[],
  isRectified: boolean,
): number {
  const { rows, cols } = pair[0];
  const width = Math.min(cols, PROBE_WIDTH);
  const size = { width, height: Math.ceil((rows * width) / cols) };
  const [left, right] = pair.map((image) => resize(image, size, { interpolation: INTER_AREA }));
  const reach = Math.ceil(width / 3);
  const map = upToTheEdges(semiGlobal({ minDisparity: -reach, numDisparities: 2 * reach }), [
    left,
    right,
  ]);
  const found = map.data.filter((value) => value >= -reach * SUBPIXELS).sort();
  const quantile = (share: number) => found[Math.floor(share * (found.length - 1))] / SUBPIXELS;

  const anyway = 'To match them anyway, give --disparities';
  if (found.length < LEAST_MATCHED * map.total()) {
    if (isRectified) return rangeFor(cols / 3);
    throw new Failure(
      `stereo: little of ${leftName} lies on the same rows of ${rightName}; a pair that is not rectified needs its --camera. ${anyway}`,
    );
  }
  if (quantile(0.5) < -1) {
    throw new Failure(
      `stereo: ${leftName} seems to be the right view, and ${rightName} the left; swap them. ${anyway}`,
    );
  }
  return rangeFor(((1.2 * Math.max(quantile(0.995), 0) + 1) * cols) / width);
}

const rangeFor = (pixels: number) => Math.min(16 * Math.ceil(pixels / 16), MAX_RANGE);
