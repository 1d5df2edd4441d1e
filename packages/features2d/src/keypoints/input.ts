import { CV_8U, CV_8UC1, type KeyPoint, type Mat } from '@cv/core';
import {
  argumentError,
  checkInteger,
  checkNumber,
  checkOptions,
  describe,
  inputImage,
  inputMask,
  type Scope,
  withScope,
} from '@cv/core/internal';
import { toGrey } from '@cv/imgproc/internal';
import type { DetectManyOptions, DetectOptions, Features, KeyPointLike } from './interfaces.js';

/** One checked image, for the length of one call. */
export interface ImageInput {
  /** The method that errors name. */
  readonly fn: string;
  readonly scope: Scope;
  /** As it was given: 8-bit grey, BGR or BGRA. */
  readonly image: Mat;
  /** The image in grey, converted on first use. It must not outlive the scope. */
  readonly grey: Mat;
  readonly mask: Mat | null;
}

export const PICTURE = { depths: [CV_8U], channels: [1, 3, 4] } as const;

/** Checks an image and its mask, and runs `body` on them in a scope. */
export function withImage<T>(
  fn: string,
  value: unknown,
  maskValue: unknown,
  body: (input: ImageInput) => T,
): T {
  const image = inputImage(fn, 'image', value, PICTURE);
  const mask = inputMask(fn, maskValue, image);
  let grey = image.channels === 1 ? image : undefined;
  return withScope(fn, (scope) =>
    body({
      fn,
      scope,
      image,
      mask,
      get grey() {
        grey ??= toGrey(fn, image, { dst: scope.temporary(image.shape, CV_8UC1) });
        return grey;
      },
    }),
  );
}

/** Tells a list of images from one image that is written as a list of rows. */
function isImageList(value: unknown): value is readonly unknown[] {
  if (!Array.isArray(value)) return false;
  const [first] = value;
  const isRow = typeof first === 'number' || Array.isArray(first) || ArrayBuffer.isView(first);
  return !isRow;
}

export function oneForEach(
  fn: string,
  name: string,
  value: unknown,
  count: number,
): readonly unknown[] {
  if (Array.isArray(value) && value.length === count) return value;
  const got = Array.isArray(value) ? `a list of ${value.length}` : describe(value);
  throw argumentError(fn, name, `a list of ${count}, one for each image`, got);
}

/** Runs `body` on one image and its `mask`, or on each of a list and its `masks`. */
export function forImages<T>(
  fn: string,
  images: unknown,
  options: DetectOptions & DetectManyOptions,
  body: (input: ImageInput) => T,
): T | T[] {
  checkOptions(fn, options);
  const { mask, masks } = options;
  if (!isImageList(images)) {
    if (masks) throw argumentError(fn, 'masks', 'left out for one image (use mask)', 'a list');
    return withImage(fn, images, mask, body);
  }
  const each = masks && oneForEach(fn, 'masks', masks, images.length);
  return images.map((image, i) => withImage(fn, image, each ? each[i] : mask, body));
}

/** Runs `body` on one image and its keypoints, or on each of a list and its own. */
export function forKeypoints(
  fn: string,
  images: unknown,
  keypoints: unknown,
  body: (input: ImageInput, keypoints: KeyPoint[]) => Features,
): Features | Features[] {
  const run = (image: unknown, name: string, list: unknown): Features =>
    withImage(fn, image, null, (input) => body(input, readKeypoints(fn, name, list)));
  if (!isImageList(images)) return run(images, 'keypoints', keypoints);
  const lists = oneForEach(fn, 'keypoints', keypoints, images.length);
  return images.map((image, i) => run(image, `keypoints[${i}]`, lists[i]));
}

function isComplete(item: Partial<KeyPoint> | undefined): item is KeyPoint {
  return (
    Number.isFinite(item?.pt?.x) &&
    Number.isFinite(item?.pt?.y) &&
    Number.isFinite(item?.size) &&
    Number.isFinite(item?.angle) &&
    Number.isFinite(item?.response) &&
    Number.isInteger(item?.octave) &&
    Number.isInteger(item?.classId)
  );
}

function complete(fn: string, name: string, item: KeyPointLike | undefined): KeyPoint {
  const pt = item?.pt as { x?: number; y?: number; 0?: number; 1?: number } | undefined;
  const [x, y] = [pt?.x ?? pt?.[0], pt?.y ?? pt?.[1]] as number[];
  if (!item || !Number.isFinite(x) || !Number.isFinite(y)) {
    throw argumentError(fn, name, 'a keypoint with a finite pt', describe(item));
  }
  return {
    pt: { x, y },
    size: checkNumber(fn, `${name}.size`, item.size),
    angle: checkNumber(fn, `${name}.angle`, item.angle ?? -1),
    response: checkNumber(fn, `${name}.response`, item.response ?? 0),
    octave: checkInteger(fn, `${name}.octave`, item.octave ?? 0),
    classId: checkInteger(fn, `${name}.classId`, item.classId ?? -1),
  };
}

/** Reads a user's keypoints into a new list, all of finite numbers. Complete ones are not copied. */
export function readKeypoints(fn: string, name: string, value: unknown): KeyPoint[] {
  if (!Array.isArray(value)) throw argumentError(fn, name, 'a list of keypoints', describe(value));
  return Array.from(value, (item, i) =>
    isComplete(item) ? item : complete(fn, `${name}[${i}]`, item),
  );
}
