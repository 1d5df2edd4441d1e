import {
  CV_32F,
  CV_32FC2,
  type InputArray,
  type Mat,
  type OutputOptions,
  type StreamOptions,
} from '@cv/core';
import {
  argumentError,
  checkBits,
  checkInteger,
  checkNumber,
  checkOptions,
  describe,
  inputImage,
  output,
  requireSameShape,
  roundHalfEven,
  type Scope,
} from '@cv/core/internal';
import { GaussianBlur, INTER_AREA, INTER_LINEAR, resize } from '@cv/imgproc';
import { inSteps, toGrey } from '@cv/imgproc/internal';
import {
  OPTFLOW_FARNEBACK_GAUSSIAN,
  OPTFLOW_USE_INITIAL_FLOW,
  type OpticalFlowFlags,
} from './flags.js';
import { polynomialExpansionKernel, refineFlowKernel } from './kernels.js';

/** The options of {@link calcOpticalFlowFarneback}. */
export interface FarnebackOptions extends OutputOptions {
  /** OpenCV's name for `dst`. With `OPTFLOW_USE_INITIAL_FLOW`, it holds the first guess. */
  flow?: Mat | null;
  /** The size of each level of the pyramid over the one below, from 0.01 to 0.99. Default: 0.5. */
  pyrScale?: number;
  /** The most levels above the image itself; none is under 32 pixels a side. Default: 3. */
  levels?: number;
  /** The side of the window within which flow is taken as constant, up to 1023. Default: 15. */
  winsize?: number;
  /** Refinements at each level. Default: 3. */
  iterations?: number;
  /** The radius, up to 64, over which a polynomial is fitted; usually 5 or 7. Default: 5. */
  polyN?: number;
  /** The deviation of that fit's Gaussian weight, at least 0.1; 0 is 0.3 × `polyN`. Default: 1.2. */
  polySigma?: number;
  /** `OPTFLOW_USE_INITIAL_FLOW` and `OPTFLOW_FARNEBACK_GAUSSIAN`. Default: neither. */
  flags?: OpticalFlowFlags;
}

type Settings = ReturnType<typeof readSettings>;

const FLAGS = { OPTFLOW_USE_INITIAL_FLOW, OPTFLOW_FARNEBACK_GAUSSIAN };
const LEAST_SIDE = 32;
/** An expansion's row has five planes, padded to a multiple of this, with as much again on each side. */
const GUARD = 16;

/**
 * The motion of every pixel, by Farnebäck's polynomial expansion (2003): a CV_32FC2 image of (dx, dy),
 * such that `prev` at (x, y) looks like `next` at (x + dx, y + dy). The frames are grey, BGR or BGRA,
 * with values from 0 to 255 whatever their depth.
 */
export function calcOpticalFlowFarneback(
  prev: InputArray,
  next: InputArray,
  options: FarnebackOptions = {},
): Mat {
  const fn = 'calcOpticalFlowFarneback';
  const first = inputImage(fn, 'prev', prev, { channels: [1, 3, 4] });
  const second = inputImage(fn, 'next', next, { channels: [1, 3, 4] });
  requireSameShape(fn, 'next', second, 'prev', first);
  const settings = readSettings(fn, options);
  const name = options.dst ? 'dst' : 'flow';
  const hasGuess = Boolean(settings.flags & OPTFLOW_USE_INITIAL_FLOW);
  if (hasGuess && options[name]?.empty?.() !== false) {
    const accepted = 'the first guess, with OPTFLOW_USE_INITIAL_FLOW';
    throw argumentError(fn, name, accepted, describe(options[name]));
  }
  const result = output(fn, first, first.shape, CV_32FC2, options[name], { name });

  const queue = { stream: options.stream };
  return inSteps(fn, queue, (scope) => {
    const frames = [first, second].map((frame) => greyFloats(fn, scope, frame, queue));
    let coarser = hasGuess ? result : undefined;
    scalesOf(first, settings).forEach((scale, i) => {
      const shape = first.shape.map((length) => roundHalfEven(length * scale));
      const flow = scale === 1 ? result : scope.temporary(shape, CV_32FC2);
      inSteps(fn, queue, (inner) => {
        const [before, after] = frames.map((frame) =>
          expand(fn, inner, frame, scale, settings, queue),
        );
        // Each refinement reads one of these and writes the other, or at last the level's flow.
        const spare = [inner.temporary(shape, CV_32FC2), inner.temporary(shape, CV_32FC2)];
        const interpolation = i === 0 ? INTER_AREA : INTER_LINEAR;
        if (coarser) resize(coarser, flow.size, { ...queue, interpolation, dst: spare[0] });
        else spare[0].setTo(0, queue);
        const { iterations, winsize, pyrScale, flags } = settings;
        const gaussian = Boolean(flags & OPTFLOW_FARNEBACK_GAUSSIAN);
        for (let k = 0; k < iterations; k++) {
          const gain = k > 0 ? 1 : i === 0 ? scale : 1 / pyrScale;
          const refined = k === iterations - 1 ? flow : spare[(k + 1) % 2];
          refineFlowKernel.run(
            [before, after, spare[k % 2], gain, refined, winsize, gaussian],
            queue,
          );
        }
      });
      coarser = flow;
    });
    return result;
  });
}

function readSettings(fn: string, options: FarnebackOptions) {
  checkOptions(fn, options);
  const polyN = checkInteger(fn, 'polyN', options.polyN ?? 5, 1, 64);
  const { polySigma = 1.2 } = options;
  return {
    pyrScale: checkNumber(fn, 'pyrScale', options.pyrScale ?? 0.5, 0.01, 0.99),
    levels: checkInteger(fn, 'levels', options.levels ?? 3, 0),
    winsize: checkInteger(fn, 'winsize', options.winsize ?? 15, 1, 1023),
    iterations: checkInteger(fn, 'iterations', options.iterations ?? 3, 1),
    polyN,
    polySigma: polySigma === 0 ? 0.3 * polyN : checkNumber(fn, 'polySigma', polySigma, 0.1),
    flags: checkBits(fn, 'flags', options.flags ?? 0, FLAGS),
  };
}

/** From the coarsest to 1. */
function scalesOf({ rows, cols }: Mat, { levels, pyrScale }: Settings): number[] {
  const scales = [1];
  while (scales.length <= levels && Math.min(rows, cols) * (scales[0] * pyrScale) >= LEAST_SIDE) {
    scales.unshift(scales[0] * pyrScale);
  }
  return scales;
}

function greyFloats(fn: string, scope: Scope, frame: Mat, queue: StreamOptions): Mat {
  const into = (type: number) => ({ ...queue, dst: scope.temporary(frame.shape, type) });
  const grey = frame.channels === 1 ? frame : toGrey(fn, frame, into(frame.depth));
  return grey.depth === CV_32F ? scope.keep(grey) : grey.convertTo(CV_32F, into(CV_32F));
}

/** The polynomials of a frame at one level. */
function expand(
  fn: string,
  scope: Scope,
  frame: Mat,
  scale: number,
  { polyN, polySigma }: Settings,
  queue: StreamOptions,
): Mat {
  const [rows, cols] = frame.shape.map((length) => roundHalfEven(length * scale));
  const expansion = scope.temporary([rows, (5 * Math.ceil(cols / GUARD) + 2) * GUARD], CV_32F);
  inSteps(fn, queue, (inner) => {
    const into = (shape: readonly number[]) => ({ ...queue, dst: inner.temporary(shape, CV_32F) });
    const sigma = (1 / scale - 1) / 2;
    const side = Math.max(roundHalfEven(5 * sigma) | 1, 3);
    const smooth = GaussianBlur(frame, [side, side], sigma, into(frame.shape));
    const level = scale === 1 ? smooth : resize(smooth, [cols, rows], into([rows, cols]));
    polynomialExpansionKernel.run([level, expansion, polyN, polySigma], queue);
  });
  return expansion;
}
