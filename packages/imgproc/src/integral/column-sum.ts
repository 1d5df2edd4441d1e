import {
  CV_8U,
  CV_32F,
  CV_32S,
  CV_64F,
  type InputArray,
  type Mat,
  type OutputOptions,
} from '@cv/core';
import { checkOptions, inputImage, outputLike } from '@cv/core/internal';
import { columnSumKernel } from './kernels.js';
import { readSumType } from './sum-type.js';

/** The options of {@link columnSum}. */
export interface ColumnSumOptions extends OutputOptions {
  /** Default: `CV_32S` for CV_8U, `CV_32F` for CV_32F, and otherwise `CV_64F`. */
  sdepth?: number;
}

/** The running sum down each column: every value plus all those above it. It takes any type. */
export function columnSum(src: InputArray, options: ColumnSumOptions = {}): Mat {
  const fn = 'columnSum';
  const image = inputImage(fn, 'src', src);
  checkOptions(fn, options);
  const fallback = image.depth === CV_8U ? CV_32S : image.depth === CV_32F ? CV_32F : CV_64F;
  const sum = outputLike(
    fn,
    image,
    options,
    readSumType(fn, 'sdepth', options.sdepth, image, fallback),
  );
  columnSumKernel.run([image, sum], options);
  return sum;
}
