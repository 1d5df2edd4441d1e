import {
  CV_8U,
  CV_16SC2,
  CV_32SC2,
  type InputArray,
  type Mat,
  type OutputOptions,
  type StreamOptions,
  TERM_CRITERIA_COUNT,
  TERM_CRITERIA_EPS,
  type TermCriteriaLike,
  UMat,
} from '@cv/core';
import {
  allocate,
  checkInteger,
  checkOptions,
  inputImage,
  output,
  outputLike,
  readTermCriteria,
} from '@cv/core/internal';
import { requireCountable } from '../contours/binary-image.js';
import { averageSegmentsKernel, meanShiftModesKernel } from './kernels.js';

/** When a pixel stops climbing towards its mode. */
export interface MeanShiftCriteria {
  /**
   * The most steps (up to 100), and the move that is small enough: pixels along x and y, plus the
   * squared change of colour. Default: 5 steps, and a move of 1.
   */
  criteria?: TermCriteriaLike;
}

/** The options of {@link meanShiftFiltering} and {@link meanShiftSegmentation}. */
export interface MeanShiftOptions extends MeanShiftCriteria, OutputOptions {}

/** The options of {@link meanShiftProc}. */
export interface MeanShiftProcOptions extends MeanShiftCriteria, StreamOptions {
  /** Receives the colours. It must have their shape and type, or be empty. */
  dstr?: Mat | null;
  /** Receives the positions, likewise. */
  dstsp?: Mat | null;
}

/** What {@link meanShiftProc} returns. */
export interface MeanShiftModes {
  /** The colour of each pixel's mode. */
  dstr: Mat;
  /** Its x and y: CV_16SC2, or CV_32SC2 if the image is too large for that. */
  dstsp: Mat;
}

type Search = [radius: number, colourRadius: number, maxSteps: number, epsilon: number];

function readSearch(fn: string, sp: number, sr: number, options: MeanShiftCriteria): Search {
  checkOptions(fn, options);
  const { type, maxCount, epsilon } = readTermCriteria(
    fn,
    'criteria',
    options.criteria ?? [0, 0, 0],
  );
  return [
    checkInteger(fn, 'sp', sp, 1, 127),
    checkInteger(fn, 'sr', sr, 0, 255),
    type & TERM_CRITERIA_COUNT ? checkInteger(fn, 'criteria.maxCount', maxCount, 1, 100) : 5,
    type & TERM_CRITERIA_EPS ? epsilon : 1,
  ];
}

const readImage = (fn: string, src: InputArray): Mat =>
  inputImage(fn, 'src', src, { depths: [CV_8U], channels: [3, 4] });

/**
 * Flattens texture and keeps edges. Each pixel moves, again and again, to the mean of those within
 * `sp` pixels (1 to 127) and `sr` levels of colour (0 to 255), and takes the colour where it ends.
 * It takes CV_8UC3 and CV_8UC4, whose fourth channel is copied.
 */
export function meanShiftFiltering(
  src: InputArray,
  sp: number,
  sr: number,
  options: MeanShiftOptions = {},
): Mat {
  const fn = 'meanShiftFiltering';
  const image = readImage(fn, src);
  const search = readSearch(fn, sp, sr, options);
  const dst = outputLike(fn, image, options);
  meanShiftModesKernel.run([image, dst, null, ...search], options);
  return dst;
}

/** {@link meanShiftFiltering}, together with the position at which each pixel ends. */
export function meanShiftProc(
  src: InputArray,
  sp: number,
  sr: number,
  options: MeanShiftProcOptions = {},
): MeanShiftModes {
  const fn = 'meanShiftProc';
  const image = readImage(fn, src);
  const search = readSearch(fn, sp, sr, options);
  const type = Math.max(image.rows, image.cols) <= 2 ** 15 ? CV_16SC2 : CV_32SC2;
  const dstr = output(fn, image, image.shape, image.type, options.dstr, { name: 'dstr' });
  const dstsp = output(fn, image, image.shape, type, options.dstsp, { name: 'dstsp' });
  meanShiftModesKernel.run([image, dstr, dstsp, ...search], options);
  return { dstr, dstsp };
}

/**
 * Divides an image into segments, and paints each in its mean colour. Neighbours belong together if
 * {@link meanShiftProc} takes them to within `sp` pixels and `sr` levels of each other. A segment of
 * fewer than `minsize` pixels joins the neighbour that is most like it.
 */
export function meanShiftSegmentation(
  src: InputArray,
  sp: number,
  sr: number,
  minsize: number,
  options: MeanShiftOptions = {},
): Mat {
  const fn = 'meanShiftSegmentation';
  const image = readImage(fn, src);
  requireCountable(fn, 'src', image);
  const search = readSearch(fn, sp, sr, options);
  checkInteger(fn, 'minsize', minsize, 0);
  const dst = outputLike(fn, image, options);
  const positions = allocate(fn, image.shape, CV_32SC2);
  // A device may find the modes, but only the host joins them.
  const colours = dst instanceof UMat ? allocate(fn, image.shape, image.type) : dst;
  meanShiftModesKernel.run([image, colours, positions, ...search], options);
  averageSegmentsKernel.run([colours, positions, sp, sr, minsize], options);
  return colours === dst ? dst : colours.copyTo(dst, { stream: options.stream });
}
