import type { FeatureDetectorName } from '@cv/features2d';
import { imencode } from '@cv/imgcodecs';
import { warpPerspective } from '@cv/imgproc';
import { stringifyStorage } from '@cv/persistence';
import { Stopwatch } from '../output/stopwatch.js';
import { locate, type Photo } from './locate.js';
import { drawLocation } from './picture.js';

/** Where `a` lies in `b`, and the files that show it. */
export async function alignPhotos(
  a: Photo,
  b: Photo,
  detector: FeatureDetectorName,
  stopwatch = new Stopwatch(),
) {
  const location = locate(a, b, stopwatch, detector);
  const { homography } = location;
  const aligned = warpPerspective(a.image, homography, b.image.size);
  stopwatch.lap('warping');

  const pictures = [aligned, drawLocation(a.image, b.image, location)];
  const [alignedPng, matchesPng] = await Promise.all(
    pictures.map((picture) => imencode('.png', picture)),
  );
  const files = {
    'aligned.png': alignedPng.buf,
    'matches.png': matchesPng.buf,
    'homography.yml': stringifyStorage({ homography }),
  };
  return { location, files };
}
