import type { KeyPoint, Mat } from '@cv/core';
import { argumentError, describe } from '@cv/core/internal';
import { Detector } from '../keypoints/detector.js';
import { withinMask } from '../keypoints/filter.js';
import { readKeypoints } from '../keypoints/input.js';
import type { FeatureDetector } from '../keypoints/interfaces.js';

/** Returns `options[name]` if it has all of `methods`. */
export function wrappedIn<Options extends object, Name extends keyof Options & string>(
  fn: string,
  options: Options,
  name: Name,
  methods: readonly (keyof Options[Name] & string)[],
): Options[Name] {
  // An adapter that is passed in place of the options has such a property too.
  const value = methods[0] in options ? undefined : options[name];
  if (value && methods.every((method) => typeof value[method] === 'function')) return value;
  const accepted = `an object with ${methods.map((method) => `${method}()`).join(', ')}, as in { ${name} }`;
  throw argumentError(fn, name, accepted, describe(value));
}

/** A user's detector has no margin: it sees each cell of a grid alone. */
export const marginOf = (detector: FeatureDetector): number =>
  detector instanceof Detector ? detector.margin : 0;

/** Runs a detector that may be a user's, and so may ignore the mask or leave fields out. */
export function detectWith(
  fn: string,
  detector: FeatureDetector,
  image: Mat,
  mask: Mat | null,
): KeyPoint[] {
  return withinMask(
    readKeypoints(fn, "the detector's result", detector.detect(image, { mask })),
    mask,
  );
}
