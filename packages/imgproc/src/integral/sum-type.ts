import { CV_32F, CV_32S, CV_64F, type Depth, type Mat } from '@cv/core';
import { argumentError, depthName, either, makeType, readDepth } from '@cv/core/internal';

const DEPTHS: readonly Depth[] = [CV_32S, CV_32F, CV_64F];

/** The type of sums of `image`, from an option that holds their depth. */
export function readSumType(
  fn: string,
  name: string,
  value: unknown,
  image: Mat,
  fallback: Depth,
): number {
  const depth = readDepth(fn, name, value, fallback);
  const accepted = DEPTHS.filter((wide) => wide >= image.depth);
  if (accepted.includes(depth)) return makeType(depth, image.channels);
  const text = `${either(accepted.map(depthName))} for an image of ${depthName(image.depth)}`;
  throw argumentError(fn, name, text, depthName(depth), 'BAD_TYPE');
}
