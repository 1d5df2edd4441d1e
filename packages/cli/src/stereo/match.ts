/** The four methods of `cv stereo`, with settings that suit ordinary photographs. */
import {
  DisparityBilateralFilter,
  StereoBeliefPropagation,
  StereoBM,
  StereoConstantSpaceBP,
  StereoSGBM,
} from '@cv/calib3d';
import { BORDER_REPLICATE, CV_16S, copyMakeBorder, type Mat } from '@cv/core';
import { COLOR_BGR2GRAY, cvtColor } from '@cv/imgproc';

/** Maps are in sixteenths of a pixel, and negative where there is no match. */
export const SUBPIXELS = 16;

export type Pair = readonly [left: Mat, right: Mat];

export interface Search {
  /** Disparities from 0 up to this are tried. */
  readonly range: number;
  readonly maxBytes?: number;
}

const SPECKLE_PIXELS = 100;

export const METHODS = {
  bm: (pair: Pair, { range: numDisparities, maxBytes }: Search) => {
    const matcher = new StereoBM({
      numDisparities,
      blockSize: 11,
      uniquenessRatio: 10,
      disp12MaxDiff: 1,
      speckleWindowSize: SPECKLE_PIXELS,
      speckleRange: 2 * SUBPIXELS,
      maxBytes,
    });
    return upToTheEdges(matcher, [grey(pair[0]), grey(pair[1])]);
  },
  sgbm: (pair: Pair, { range: numDisparities, maxBytes }: Search) =>
    upToTheEdges(semiGlobal({ numDisparities, maxBytes }), pair),
  bp: (pair: Pair, { range: ndisp, maxBytes }: Search) =>
    refined(new StereoBeliefPropagation({ ndisp, msgType: CV_16S, maxBytes }), pair),
  csbp: (pair: Pair, { range: ndisp, maxBytes }: Search) =>
    refined(new StereoConstantSpaceBP({ ndisp, msgType: CV_16S, maxBytes }), pair),
} satisfies Record<string, (pair: Pair, search: Search) => Mat>;

export type Method = keyof typeof METHODS;

const grey = (image: Mat) => cvtColor(image, COLOR_BGR2GRAY);

/** A semi-global matcher for colour images. */
export function semiGlobal(search: {
  numDisparities: number;
  minDisparity?: number;
  maxBytes?: number;
}): StereoSGBM {
  const [blockSize, channels] = [3, 3];
  const P1 = 8 * channels * blockSize ** 2;
  return new StereoSGBM({
    ...search,
    blockSize,
    P1,
    P2: 4 * P1,
    uniquenessRatio: 10,
    speckleWindowSize: SPECKLE_PIXELS,
    speckleRange: 2,
  });
}

/**
 * A block matcher skips each column from which some disparity would leave the right image. Widening
 * the pair gets those matched too; a match that lands on the added part is none.
 */
export function upToTheEdges(matcher: StereoBM | StereoSGBM, pair: Pair): Mat {
  const { minDisparity, numDisparities } = matcher.options;
  const [before, after] = [minDisparity + numDisparities, -minDisparity];
  const [left, right] = pair.map((image) =>
    copyMakeBorder(image, 0, 0, before, after, BORDER_REPLICATE),
  );
  const { rows, cols } = pair[0];
  const map = matcher
    .compute(left, right)
    .colRange(before, before + cols)
    .clone();
  const values = map.data;
  for (let y = 0, i = 0; y < rows; y++) {
    for (let x = 0; x < cols; x++, i++) {
      const landing = x - values[i] / SUBPIXELS;
      if (landing < 0 || landing > cols - 1) values[i] = (minDisparity - 1) * SUBPIXELS;
    }
  }
  return map;
}

function refined(
  matcher: StereoBeliefPropagation | StereoConstantSpaceBP,
  [left, right]: Pair,
): Mat {
  const filter = new DisparityBilateralFilter({ ndisp: matcher.options.ndisp });
  return filter.apply(matcher.compute(left, right), left).convertTo(CV_16S, { alpha: SUBPIXELS });
}
