import type { Flag, Mat, OutputOptions } from '@cv/core';
import { type AcceptedTypes, makeType, outputLike } from '@cv/core/internal';

/** What `cvtColor` converts from and to: one of the `COLOR_*` constants. */
export type ColorConversionCode = Flag<'ColorConversionCode'>;

/** The options of `cvtColor`. */
export interface CvtColorOptions extends OutputOptions {
  /**
   * The channels of a result in BGR or RGB order: 3, or 4 for an opaque alpha. Default: 0, which
   * leaves it to the code.
   */
  dstCn?: number;
}

/** What one code takes and does. */
export interface Conversion extends AcceptedTypes {
  /** The channels of the result. */
  readonly gives: number;
  /** Whether `dstCn` may choose between 3 and 4 channels. */
  readonly optionalAlpha?: boolean;
  run(fn: string, src: Mat, channels: number, options: OutputOptions): Mat;
}

/** Some codes, each with its conversion. */
export type Conversions = [code: ColorConversionCode, conversion: Conversion][];

/** The `run` of a conversion that keeps the size, where `fill` computes `dst`. */
export function sameSize(
  fill: (src: Mat, dst: Mat, options: OutputOptions) => void,
): Conversion['run'] {
  return (fn, src, channels, options) => {
    const dst = outputLike(fn, src, options, makeType(src.depth, channels));
    fill(src, dst, options);
    return dst;
  };
}
