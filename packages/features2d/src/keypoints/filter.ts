/** The ways to thin a list of keypoints. Each keeps their order, and leaves its argument alone. */
import type { KeyPoint, Mat, Size } from '@cv/core';
import { roundHalfEven } from '@cv/core/internal';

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

/** The keypoints whose nearest pixel of `mask` is not zero; the list itself if there is no mask. */
export function withinMask(keypoints: KeyPoint[], mask: Mat | null): KeyPoint[] {
  if (!mask) return keypoints;
  const { data, rows, cols } = mask;
  const step = mask.step1();
  const nearest = (position: number, length: number): number =>
    Math.max(0, Math.min(length - 1, Math.floor(position + 0.5)));
  return keypoints.filter(({ pt }) => data[nearest(pt.y, rows) * step + nearest(pt.x, cols)] !== 0);
}

/** The `count` of highest response. With `keepTies`, also all that equal the weakest of those. */
export function strongest(
  keypoints: readonly KeyPoint[],
  count: number,
  keepTies = false,
): KeyPoint[] {
  if (keypoints.length <= count) return [...keypoints];
  if (count === 0) return [];
  const responses = new Float64Array(keypoints.length);
  for (let i = 0; i < responses.length; i++) responses[i] = keypoints[i].response;
  const cut = keypoints.length - count;
  const weakest = responses.sort()[cut];
  let ties = keepTies ? Infinity : responses.lastIndexOf(weakest) + 1 - cut;
  return keypoints.filter(
    ({ response }) => response > weakest || (response === weakest && ties-- > 0),
  );
}
