import type { KeyPoint, Size } from '@cv/core';
import { argumentError, describe, roundHalfEven } from '@cv/core/internal';

/** Returns `value` if it is a list of keypoints at finite positions. */
export function checkKeypoints(fn: string, name: string, value: unknown): readonly KeyPoint[] {
  if (!Array.isArray(value)) throw argumentError(fn, name, 'a list of keypoints', describe(value));
  const bad = value.findIndex(
    (item) => !(Number.isFinite(item?.pt?.x) && Number.isFinite(item.pt.y)),
  );
  if (bad < 0) return value;
  throw argumentError(fn, `${name}[${bad}]`, 'a keypoint with a finite pt', describe(value[bad]));
}

/** The keypoints whose pixel is at least `border` from every edge. */
export function withinBorder(
  keypoints: readonly KeyPoint[],
  size: Size,
  border: number,
): KeyPoint[] {
  const inside = (position: number, length: number): boolean => {
    const pixel = roundHalfEven(position);
    return pixel >= border && pixel < length - border;
  };
  return keypoints.filter(({ pt }) => inside(pt.x, size.width) && inside(pt.y, size.height));
}
