// Two views of one picture, with keypoints whose true matches are known.
import { GFTTDetector } from '../../packages/features2d/src/index.js';
import { getRotationMatrix2D, warpAffine } from '../../packages/imgproc/src/index.js';
import { photo } from './inputs.js';

/** `before[i]` in `first` is `after[i]` in `second`, which is turned and scaled. */
export function turnedScene(degrees, scale, count) {
  const first = photo([256, 256]);
  const transform = getRotationMatrix2D([128, 128], degrees, scale);
  const [[a, b, c], [d, e, f]] = transform.toArray();
  const before = new GFTTDetector({ minDistance: 10 })
    .detect(first)
    .filter(({ pt }) => Math.hypot(pt.x - 128, pt.y - 128) < 95)
    .slice(0, count);
  const after = before.map(({ pt: { x, y }, ...rest }) => ({
    ...rest,
    pt: { x: a * x + b * y + c, y: d * x + e * y + f },
  }));
  return { first, second: warpAffine(first, transform, first.size), before, after };
}

/** The share of `count` keypoints that were matched to their own index. */
export const shareCorrect = (matches, count) =>
  matches.filter(({ queryIdx, trainIdx }) => queryIdx === trainIdx).length / count;
