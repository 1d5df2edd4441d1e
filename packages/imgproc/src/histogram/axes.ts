/** The arguments that say which bin a pixel falls in. */
import { CV_8U, CV_32F, Mat, merge, type StreamOptions } from '@cv/core';
import {
  argumentError,
  checkInteger,
  checkNumber,
  describe,
  inputImage,
  requireSameShape,
  requireType,
} from '@cv/core/internal';

/**
 * The values that each dimension of a histogram covers. `[low, high, low, high, …]` gives each even
 * bins, from `low` up to but not including `high`. A list of lists gives each its own: those two, or
 * the rising edges of uneven bins, one more than there are bins.
 */
export type HistogramRanges = readonly number[] | readonly (readonly number[])[];

export const MAX_BINS = 2 ** 28;
const MAX_DIMENSIONS = 32;

/** As native/imgproc/histogram/bins.h takes them. */
export interface Axes {
  axes: number[];
  edges: Mat;
}

/** Reads a list of images of one size and depth, as one image with all their channels. */
export function readImages(fn: string, images: unknown, { stream }: StreamOptions): Mat {
  if (!Array.isArray(images) || images.length === 0) {
    throw argumentError(fn, 'images', 'a list of one or more images', describe(images));
  }
  const mats = Array.from(images, (image, i) => inputImage(fn, `images[${i}]`, image));
  for (let i = 1; i < mats.length; i++) {
    requireSameShape(fn, `images[${i}]`, mats[i], 'images[0]', mats[0]);
    requireType(fn, `images[${i}]`, mats[i], { depths: [mats[0].depth] });
  }
  return mats.length === 1 ? mats[0] : merge(mats, { stream });
}

export function readChannels(fn: string, channels: unknown, image: Mat): number[] {
  if (!Array.isArray(channels) || channels.length === 0 || channels.length > MAX_DIMENSIONS) {
    throw argumentError(
      fn,
      'channels',
      `a list of 1 to ${MAX_DIMENSIONS} channel numbers`,
      describe(channels),
    );
  }
  return Array.from(channels, (channel, i) =>
    checkInteger(fn, `channels[${i}]`, channel, 0, image.channels - 1),
  );
}

export function readAxes(
  fn: string,
  image: Mat,
  channels: readonly number[],
  sizes: readonly number[],
  ranges: unknown,
): Axes {
  const lists = listsOf(fn, ranges, channels.length, image).map((list, i) => {
    const name = `the range of dimension ${i}`;
    if (!Array.isArray(list) || (list.length !== 2 && list.length !== sizes[i] + 1)) {
      throw argumentError(fn, name, `[low, high] or ${sizes[i] + 1} edges`, describe(list));
    }
    const edges = checkRising(fn, name, list);
    // An edge of 0.1 must be the 0.1 that the image can hold.
    return image.depth === CV_32F ? edges.map(Math.fround) : edges;
  });
  return {
    axes: channels.flatMap((channel, i) => [channel, sizes[i], lists[i].length]),
    edges: rowOf(lists.flat()),
  };
}

export function rowOf(values: readonly number[]): Mat {
  return Mat.wrap(Float64Array.from(values), [1, values.length]);
}

/** Returns `values` if they are finite and none is below the one before, nor the last the first. */
export function checkRising(fn: string, name: string, values: readonly unknown[]): number[] {
  const edges = Array.from(values, (value) => checkNumber(fn, `each value of ${name}`, value));
  const rises = edges.every((edge, i) => i === 0 || edge >= edges[i - 1]);
  if (rises && edges[edges.length - 1] > edges[0]) return edges;
  throw argumentError(fn, name, 'at least two rising values', describe(values));
}

function listsOf(fn: string, ranges: unknown, dimensions: number, image: Mat): unknown[] {
  const isAbsent =
    ranges === undefined || ranges === null || (Array.isArray(ranges) && ranges.length === 0);
  if (isAbsent && image.depth === CV_8U) return new Array(dimensions).fill([0, 256]);
  if (Array.isArray(ranges)) {
    if (Array.isArray(ranges[0]) && ranges.length === dimensions) return [...ranges];
    if (!Array.isArray(ranges[0]) && ranges.length === 2 * dimensions) {
      return Array.from({ length: dimensions }, (_, i) => ranges.slice(2 * i, 2 * i + 2));
    }
  }
  throw argumentError(
    fn,
    'ranges',
    `a low and a high value for each of ${dimensions} channel${dimensions > 1 ? 's' : ''}`,
    describe(ranges),
  );
}
