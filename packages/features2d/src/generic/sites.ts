import type { Mat } from '@cv/core';
import { GaussianBlur } from '@cv/imgproc';
import { toGrey } from '@cv/imgproc/internal';
import type { Site } from '../trees/views.js';
import type { Sample } from './search.js';

/** The image in grey, and smooth enough that a keypoint may be a pixel off. */
export function smoothed(fn: string, image: Mat, sigma: number): Mat {
  return GaussianBlur(toGrey(fn, image), [0, 0], sigma);
}

/** Every keypoint of every sample, on its smoothed image. */
export function sitesOf(fn: string, samples: readonly Sample[], sigma: number): Site[] {
  return samples.flatMap((sample) => {
    const image = smoothed(fn, sample.image, sigma);
    return sample.keypoints.map(({ pt }) => ({ image, centre: pt }));
  });
}
