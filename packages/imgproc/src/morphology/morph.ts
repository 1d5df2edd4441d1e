/** Erosion and dilation, of which all of morphology is made. */
import {
  BORDER_CONSTANT,
  type BorderType,
  Mat,
  type OutputOptions,
  type Point,
  type PointLike,
  type ScalarLike,
} from '@cv/core';
import {
  argumentError,
  checkBorder,
  checkInteger,
  inputImage,
  inputMat,
  readScalar,
  valuesOf,
} from '@cv/core/internal';
import { checkWindow, readAnchor } from '../filter/arguments.js';
import { inSteps } from '../filter/steps.js';
import { morphRectangleKernel, morphShapeKernel } from './kernels.js';

/** The options of `erode`, `dilate` and `morphologyEx`. */
export interface MorphologyOptions extends OutputOptions {
  /** The point of the element that lies on the output pixel. Default, and for -1: its centre. */
  anchor?: PointLike;
  /** How many times each erosion and dilation is applied. Default: 1. */
  iterations?: number;
  /** How pixels outside the image are made up. Default: `BORDER_CONSTANT`. */
  borderType?: BorderType;
  /** The value of a constant border. By default, pixels outside the image are ignored. */
  borderValue?: ScalarLike;
}

/** A structuring element as the user gave it, and how to apply it. */
export interface Morph {
  readonly fn: string;
  readonly width: number;
  readonly height: number;
  /** Row by row. Those that are not 0 are its points. */
  readonly values: readonly number[];
  readonly anchor: Point;
  readonly iterations: number;
  readonly border: BorderType;
  readonly borderValue: number[] | undefined;
  readonly options: OutputOptions;
}

const SQUARE = { cols: 3, rows: 3, values: [1, 1, 1, 1, 1, 1, 1, 1, 1] };

export function readMorph(
  fn: string,
  image: Mat,
  kernel: unknown,
  options: MorphologyOptions,
): Morph {
  const { cols: width, rows: height, values } = readElement(fn, kernel);
  const { borderValue } = options;
  return {
    fn,
    width,
    height,
    values,
    anchor: readAnchor(fn, options.anchor, width, height),
    iterations: checkInteger(fn, 'iterations', options.iterations ?? 1, 0),
    border: checkBorder(fn, 'borderType', options.borderType ?? BORDER_CONSTANT),
    borderValue:
      borderValue === undefined
        ? undefined
        : readScalar(fn, 'borderValue', borderValue, image.channels),
    options,
  };
}

function readElement(fn: string, kernel: unknown): typeof SQUARE {
  const given = kernel === null ? null : inputMat(fn, 'kernel', kernel);
  if (!given || given.empty()) return SQUARE;
  const { cols, rows } = inputImage(fn, 'kernel', given, { channels: [1] });
  checkWindow(fn, 'kernel', cols, rows);
  const values = valuesOf(given);
  if (values.some((value) => value !== 0)) return { cols, rows, values };
  throw argumentError(fn, 'kernel', 'a matrix with a value that is not 0', 'only zeros');
}

/** Erodes or dilates `src` into `dst`, and returns that. */
export function applyMorph(morph: Morph, dilates: boolean, src: Mat, dst: Mat): Mat {
  const { anchor, iterations, border, options } = morph;
  const outside =
    morph.borderValue ?? new Array<number>(src.channels).fill(dilates ? -Infinity : Infinity);

  if (iterations === 0 || !morph.values.includes(0)) {
    // Repeating a rectangle is using a larger one. Twice the image's side meets every pixel.
    const reach = (steps: number, side: number) => Math.min(steps * iterations, 2 * side);
    const x = reach(anchor.x, src.cols);
    const y = reach(anchor.y, src.rows);
    const width = x + 1 + reach(morph.width - 1 - anchor.x, src.cols);
    const height = y + 1 + reach(morph.height - 1 - anchor.y, src.rows);
    morphRectangleKernel.run([src, dst, dilates, width, height, x, y, border, outside], options);
    return dst;
  }

  const points = new Uint8Array(morph.values.map((value) => (value === 0 ? 0 : 1)));
  const element = Mat.wrap(points, [morph.height, morph.width]);
  return inSteps(morph.fn, { stream: options.stream, source: src }, (scope) => {
    const spares: Mat[] = [];
    let from = src;
    for (let left = iterations - 1; left >= 0; left--) {
      if (left > 0) spares[left % 2] ??= scope.temporary(src.shape, src.type);
      const to = left > 0 ? spares[left % 2] : dst;
      morphShapeKernel.run(
        [from, to, dilates, element, anchor.x, anchor.y, border, outside],
        options,
      );
      from = to;
    }
    return dst;
  });
}
