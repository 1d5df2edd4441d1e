import {
  CV_8U,
  CV_8UC1,
  CV_64FC1,
  CvError,
  type Flag,
  type InputArray,
  KMEANS_PP_CENTERS,
  kmeans,
  Mat,
  minMaxLoc,
  type RectLike,
  TERM_CRITERIA_COUNT,
} from '@cv/core';
import {
  argumentError,
  checkFlag,
  checkInteger,
  checkOptions,
  describe,
  inputImage,
  output,
  readRect,
  valuesOf,
} from '@cv/core/internal';
import { grabCutKernel, sampleColoursKernel } from './kernels.js';

/** What a pixel of {@link grabCut}'s mask says. The lowest bit is set for the foreground. */
export type GrabCutClass = Flag<'GrabCutClass', 0 | 1 | 2 | 3>;
/** Certainly background. */
export const GC_BGD: GrabCutClass = 0;
/** Certainly foreground. */
export const GC_FGD: GrabCutClass = 1;
/** Probably background. */
export const GC_PR_BGD: GrabCutClass = 2;
/** Probably foreground. */
export const GC_PR_FGD: GrabCutClass = 3;

/** What {@link grabCut} starts from. */
export type GrabCutMode = Flag<'GrabCutMode', 0 | 1 | 2 | 3>;
/** The rectangle: what lies outside is background, and what lies inside probably foreground. */
export const GC_INIT_WITH_RECT: GrabCutMode = 0;
/** The mask. */
export const GC_INIT_WITH_MASK: GrabCutMode = 1;
/** The mask and the models of an earlier call. */
export const GC_EVAL: GrabCutMode = 2;
/** The same, for one iteration that leaves the models as they are. */
export const GC_EVAL_FREEZE_MODEL: GrabCutMode = 3;

const MODES = { GC_INIT_WITH_RECT, GC_INIT_WITH_MASK, GC_EVAL, GC_EVAL_FREEZE_MODEL };
/** A model is the weights of its Gaussians, then their means, then their covariances. */
const COMPONENTS = 5;
const MODEL_SHAPE = [1, 65];
/** This many colours are enough to place the first means. */
const MAX_SAMPLES = 4096;

/** The options of {@link grabCut}. */
export interface GrabCutOptions {
  /** Default: `GC_EVAL`, as in OpenCV, so a first call must name another. */
  mode?: GrabCutMode;
  /** For the clustering that starts the models. Default: 0. */
  seed?: number;
}

/** What {@link grabCut} returns, and takes again to go on. */
export interface GrabCutState {
  /** CV_8UC1, with `GC_BGD`, `GC_FGD`, `GC_PR_BGD` or `GC_PR_FGD` for each pixel. */
  mask: Mat;
  /** The colours of the background: 1×65 CV_64FC1, laid out as in OpenCV. */
  bgdModel: Mat;
  /** Those of the foreground. */
  fgdModel: Mat;
}

/**
 * Separates an object from its background in a CV_8UC3 or CV_8UC4 image, by `iterCount` rounds of
 * learning their colours and cutting between them. Only pixels that are marked as probable change.
 *
 * `mask` and the models are updated in place. Whatever `mode` does not start from may be null.
 */
export function grabCut(
  img: InputArray,
  mask: Mat | null,
  rect: RectLike | null,
  bgdModel: Mat | null,
  fgdModel: Mat | null,
  iterCount: number,
  options: GrabCutOptions = {},
): GrabCutState {
  const fn = 'grabCut';
  const image = inputImage(fn, 'img', img, { depths: [CV_8U], channels: [3, 4] });
  checkInteger(fn, 'iterCount', iterCount, 0);
  checkOptions(fn, options);
  const mode = checkFlag(fn, 'mode', options.mode ?? GC_EVAL, MODES);
  const starts = mode === GC_INIT_WITH_RECT || mode === GC_INIT_WITH_MASK;
  const background = readModel(fn, 'bgdModel', bgdModel, starts);
  const foreground = readModel(fn, 'fgdModel', fgdModel, starts);
  if (mode !== GC_INIT_WITH_RECT && !(mask instanceof Mat && !mask.empty())) {
    throw argumentError(fn, 'mask', 'a Mat, unless mode is GC_INIT_WITH_RECT', describe(mask));
  }
  const labels = output(fn, image, image.shape, CV_8UC1, mask, { name: 'mask' });
  const start = mode === GC_INIT_WITH_RECT ? maskOfRect(fn, rect, image) : checkLabels(fn, labels);

  if (starts) {
    const [back, front] = [false, true].map((side) =>
      firstModel(fn, image, start, side, options.seed),
    );
    back.copyTo(background);
    front.copyTo(foreground);
  }
  if (start !== labels) start.copyTo(labels);
  const learns = mode !== GC_EVAL_FREEZE_MODEL;
  const rounds = learns ? iterCount : Math.min(iterCount, 1);
  grabCutKernel.run([image, labels, background, foreground, rounds, starts, learns]);
  return { mask: labels, bgdModel: background, fgdModel: foreground };
}

function readModel(fn: string, name: string, model: Mat | null, mayBeBlank: boolean): Mat {
  const mat = output(fn, new Mat(), MODEL_SHAPE, CV_64FC1, model, { name, zeroed: true });
  if (mayBeBlank) return mat;
  const values = valuesOf(mat);
  if (values.every(Number.isFinite) && values.slice(0, COMPONENTS).some((weight) => weight > 0))
    return mat;
  const advice = 'start with { mode: GC_INIT_WITH_RECT } or GC_INIT_WITH_MASK';
  throw new CvError('BAD_STATE', `${fn}: ${name} has not been learned; ${advice}`);
}

function maskOfRect(fn: string, rect: unknown, { rows, cols }: Mat): Mat {
  const { x, y, width, height } = readRect(fn, 'rect', rect);
  const [left, top] = [Math.max(x, 0), Math.max(y, 0)];
  const [across, down] = [Math.min(x + width, cols) - left, Math.min(y + height, rows) - top];
  if (across <= 0 || down <= 0 || (across === cols && down === rows)) {
    throw argumentError(fn, 'rect', 'over part of the image, and not all of it', describe(rect));
  }
  const mask = Mat.zeros([rows, cols]);
  mask.roi([left, top, across, down]).setTo(GC_PR_FGD);
  return mask;
}

function checkLabels(fn: string, mask: Mat): Mat {
  const { maxVal } = minMaxLoc(mask);
  if (maxVal <= GC_PR_FGD) return mask;
  const accepted = 'GC_BGD, GC_FGD, GC_PR_BGD or GC_PR_FGD';
  throw argumentError(fn, 'each value of mask', accepted, String(maxVal));
}

/** Round Gaussians of one size at the centres of clusters, so that a pixel goes to the nearest. */
function firstModel(fn: string, image: Mat, mask: Mat, isForeground: boolean, seed = 0): Mat {
  const colours = sampleColoursKernel.run([image, mask, isForeground, MAX_SAMPLES]);
  const count = colours.length / 3;
  if (count === 0) {
    const got = `no ${isForeground ? 'foreground' : 'background'}`;
    throw argumentError(fn, 'mask', 'marked with both foreground and background', got);
  }
  const clusters = Math.min(COMPONENTS, count);
  const samples = Mat.wrap(colours, [count, 3]);
  const criteria = [TERM_CRITERIA_COUNT, 10, 0] as const;
  const { centers } = kmeans(samples, clusters, {
    criteria,
    attempts: 1,
    flags: KMEANS_PP_CENTERS,
    seed,
  });
  const model = Mat.zeros(MODEL_SHAPE, CV_64FC1);
  model.data.fill(1 / clusters, 0, clusters).set(centers.data, COMPONENTS);
  for (let k = 0; k < clusters; k++)
    model.data.set([1, 0, 0, 0, 1, 0, 0, 0, 1], 4 * COMPONENTS + 9 * k);
  return model;
}
