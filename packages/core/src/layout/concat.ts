import { argumentError, checkInteger, checkOptions } from '../errors/arguments.js';
import { type InputArray, requireSameType } from '../mat/input.js';
import { copyKernel } from '../mat/kernels.js';
import type { Mat } from '../mat/mat.js';
import { type OutputOptions, output } from '../mat/output.js';
import { requirePlane } from '../mat/views.js';
import { apartFrom, inputList } from './inputs.js';

/** Joins matrices of one type and height, left to right. Those that are 0×0 are skipped. */
export function hconcat(src: readonly InputArray[], options: OutputOptions = {}): Mat {
  return concat('hconcat', src, 1, options);
}

/** Joins matrices of one type and width, top to bottom. Those that are 0×0 are skipped. */
export function vconcat(src: readonly InputArray[], options: OutputOptions = {}): Mat {
  return concat('vconcat', src, 0, options);
}

const isBlank = (mat: Mat): boolean => mat.rows === 0 && mat.cols === 0;

function concat(fn: string, src: unknown, axis: 0 | 1, options: OutputOptions): Mat {
  const parts = inputList(fn, 'src', src);
  const first = parts.find((part) => !isBlank(part)) ?? parts[0];
  const breadth = first.shape[1 - axis];
  let length = 0;
  for (const [i, part] of parts.entries()) {
    if (isBlank(part)) continue;
    requirePlane(fn, `src[${i}]`, part);
    requireSameType(fn, `src[${i}]`, part, 'the first', first);
    if (part.shape[1 - axis] !== breadth) {
      const accepted = `${breadth} ${axis ? 'high' : 'wide'}, like the first`;
      throw argumentError(fn, `src[${i}]`, accepted, String(part), 'BAD_SIZE');
    }
    length += part.shape[axis];
  }
  checkInteger(fn, 'the joined length', length, 0);
  checkOptions(fn, options);
  const shape = axis ? [breadth, length] : [length, breadth];
  const dst = output(fn, first, shape, first.type, options.dst);

  let start = 0;
  for (const part of options.dst ? parts.map((each) => apartFrom(each, [dst], options)) : parts) {
    if (part.empty()) continue;
    const end = start + part.shape[axis];
    copyKernel.run([part, axis ? dst.colRange(start, end) : dst.rowRange(start, end)], options);
    start = end;
  }
  return dst;
}
