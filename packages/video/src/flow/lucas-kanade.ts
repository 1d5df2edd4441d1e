import {
  BORDER_REFLECT_101,
  CV_8U,
  CV_32F,
  CV_32FC2,
  copyMakeBorder,
  type InputArray,
  Mat,
  type Size,
  type SizeLike,
  type StreamOptions,
  TERM_CRITERIA_COUNT,
  TERM_CRITERIA_EPS,
  type TermCriteriaLike,
} from '@cv/core';
import {
  argumentError,
  checkBits,
  checkInteger,
  checkNumber,
  checkOptions,
  inputImage,
  inputPoints,
  output,
  readSize,
  readTermCriteria,
  requireSameShape,
  requireSameType,
  type Scope,
} from '@cv/core/internal';
import { pyrDown } from '@cv/imgproc';
import { inSteps } from '@cv/imgproc/internal';
import {
  OPTFLOW_LK_GET_MIN_EIGENVALS,
  OPTFLOW_USE_INITIAL_FLOW,
  type OpticalFlowFlags,
} from './flags.js';
import { lucasKanadeLevelKernel } from './kernels.js';

/** The options of {@link calcOpticalFlowPyrLK}. */
export interface PyrLKOptions extends StreamOptions {
  /**
   * With `OPTFLOW_USE_INITIAL_FLOW`, a guess for each point. If it is a Mat, of N×1 CV_32FC2 or empty,
   * it receives the result.
   */
  nextPts?: InputArray | null;
  /** Receives that result. */
  status?: Mat | null;
  /** Receives that result. */
  err?: Mat | null;
  /** The window that is matched at each level, from 3 to 511 pixels a side. Default: 21×21. */
  winSize?: SizeLike;
  /** How often to halve the images, as long as they stay larger than the window. Default: 3. */
  maxLevel?: number;
  /** When to stop at each level. Default: after 30 steps (100 at most), or one of 0.01 pixels. */
  criteria?: TermCriteriaLike;
  /** `OPTFLOW_USE_INITIAL_FLOW` and `OPTFLOW_LK_GET_MIN_EIGENVALS`. Default: neither. */
  flags?: OpticalFlowFlags;
  /** A point is lost if its window's smaller eigenvalue, per pixel, is below this. Default: 1e-4. */
  minEigThreshold?: number;
}

/** What {@link calcOpticalFlowPyrLK} returns: columns, with a row for each point. */
export interface TrackedPoints {
  /** CV_32FC2: where each point went. */
  nextPts: Mat;
  /** CV_8U: 1 if it was followed, and 0 if it left the image or had too little texture. */
  status: Mat;
  /** CV_32F: the mean absolute difference between its two windows; 0 for a lost point. */
  err: Mat;
}

const FLAGS = { OPTFLOW_USE_INITIAL_FLOW, OPTFLOW_LK_GET_MIN_EIGENVALS };
const MAX_WINDOW_SIDE = 511;
/** The kernel wants a border of the window's size and this much more, and room to read on the right. */
const [MARGIN, OVERREAD] = [2, 64];

/**
 * Follows points from one frame to the next by the pyramidal Lucas–Kanade method (Bouguet, 2001). The
 * frames are CV_8U with up to four channels. `goodFeaturesToTrack` finds points that suit it.
 */
export function calcOpticalFlowPyrLK(
  prevImg: InputArray,
  nextImg: InputArray,
  prevPts: InputArray,
  options: PyrLKOptions = {},
): TrackedPoints {
  const fn = 'calcOpticalFlowPyrLK';
  const previous = inputImage(fn, 'prevImg', prevImg, { depths: [CV_8U], channels: [1, 2, 3, 4] });
  const next = inputImage(fn, 'nextImg', nextImg);
  requireSameShape(fn, 'nextImg', next, 'prevImg', previous);
  requireSameType(fn, 'nextImg', next, 'prevImg', previous);
  const points = inputPoints(fn, 'prevPts', prevPts);
  checkOptions(fn, options);
  const { window, maxLevel, flags, limits } = readSettings(fn, options);
  const guesses = flags & OPTFLOW_USE_INITIAL_FLOW ? readGuesses(fn, options, points) : points;

  const column = (name: string, type: number, given: unknown) =>
    output(fn, previous, [points.rows, 1], type, given as Mat | undefined, { name });
  const nextPts = column(
    'nextPts',
    CV_32FC2,
    options.nextPts instanceof Mat ? options.nextPts : null,
  );
  const status = column('status', CV_8U, options.status);
  const err = column('err', CV_32F, options.err);
  if (points.empty()) return { nextPts, status, err };

  const { stream } = options;
  inSteps(fn, options, (scope) => {
    const from = points.convertTo(CV_32F, { stream, dst: scope.temporary(points.shape, CV_32FC2) });
    guesses.convertTo(CV_32F, { stream, dst: scope.keep(nextPts) });
    const [before, after] = [previous, next].map((image) =>
      borderedPyramid(scope, scope.keep(image), window, maxLevel, { stream }),
    );
    const lists = [from, nextPts, scope.keep(status), scope.keep(err)] as const;
    for (let level = before.length - 1; level >= 0; level--) {
      const differences = level === 0 && !(flags & OPTFLOW_LK_GET_MIN_EIGENVALS);
      const search = [level, window.width, window.height, ...limits, differences] as const;
      lucasKanadeLevelKernel.run([before[level], after[level], ...lists, ...search], options);
    }
  });
  return { nextPts, status, err };
}

function readSettings(fn: string, options: PyrLKOptions) {
  const window = readSize(fn, 'winSize', options.winSize ?? [21, 21]);
  checkInteger(fn, 'winSize.width', window.width, 3, MAX_WINDOW_SIDE);
  checkInteger(fn, 'winSize.height', window.height, 3, MAX_WINDOW_SIDE);
  const { type, maxCount, epsilon } = readTermCriteria(
    fn,
    'criteria',
    options.criteria ?? [0, 0, 0],
  );
  return {
    window,
    maxLevel: checkInteger(fn, 'maxLevel', options.maxLevel ?? 3, 0),
    flags: checkBits(fn, 'flags', options.flags ?? 0, FLAGS),
    limits: [
      type & TERM_CRITERIA_COUNT ? Math.min(maxCount, 100) : 30,
      type & TERM_CRITERIA_EPS ? Math.min(epsilon, 10) : 0.01,
      checkNumber(fn, 'minEigThreshold', options.minEigThreshold ?? 1e-4),
    ] as const,
  };
}

function readGuesses(fn: string, { nextPts }: PyrLKOptions, points: Mat): Mat {
  const guesses = inputPoints(fn, 'nextPts', nextPts ?? []);
  if (guesses.rows === points.rows) return guesses;
  const accepted = `${points.rows} points, like prevPts, with OPTFLOW_USE_INITIAL_FLOW`;
  throw argumentError(fn, 'nextPts', accepted, String(guesses.rows), 'BAD_SIZE');
}

function borderedPyramid(
  scope: Scope,
  image: Mat,
  window: Size,
  maxLevel: number,
  queue: StreamOptions,
): Mat[] {
  const [dx, dy] = [window.width + MARGIN, window.height + MARGIN];
  const into = (rows: number, cols: number) => ({
    ...queue,
    dst: scope.temporary([rows, cols], image.type),
  });
  const levels: Mat[] = [];
  for (let level = image; ; ) {
    const bordered = into(level.rows + 2 * dy, level.cols + 2 * dx + OVERREAD);
    levels.push(copyMakeBorder(level, dy, dy, dx, dx + OVERREAD, BORDER_REFLECT_101, bordered));
    const [rows, cols] = level.shape.map((length) => Math.ceil(length / 2));
    if (levels.length > maxLevel || cols <= window.width || rows <= window.height) return levels;
    level = pyrDown(level, into(rows, cols));
  }
}
