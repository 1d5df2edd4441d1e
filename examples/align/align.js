// Finds one photograph in another. It runs unchanged in Node, in a page and in a worker.
import { findHomography, RANSAC } from '@cv/calib3d';
import { NORM_HAMMING, onKernel } from '@cv/core';
import {
  BFMatcher,
  DRAW_MATCHES_FLAGS_NOT_DRAW_SINGLE_POINTS,
  drawMatches,
  ORB,
} from '@cv/features2d';
import { imread } from '@cv/imgcodecs';
import { warpPerspective } from '@cv/imgproc';

const MIN_INLIERS = 15;

/** The sources are whatever `imread` takes: paths in Node; URLs or Blobs in a browser. */
export async function align(sourceA, sourceB) {
  const timings = [];
  let last = performance.now();
  const lap = (stage) => {
    timings.push({ stage, milliseconds: performance.now() - last });
    last = performance.now();
  };

  const [a, b] = await Promise.all([imread(sourceA), imread(sourceB)]);
  lap('decoding');

  let backend;
  const stopListening = onKernel((event) => {
    backend = event.backend;
  });
  const orb = new ORB({ nfeatures: 2000 });
  const [from, to] = [orb.detectAndCompute(a), orb.detectAndCompute(b)];
  stopListening();
  lap('features');

  const matches = new BFMatcher({ normType: NORM_HAMMING })
    .knnMatch(from.descriptors, to.descriptors, 2)
    .filter(([best, next]) => next && best.distance < 0.8 * next.distance)
    .map(([best]) => best);
  lap('matching');

  const unrelated = new Error('These photographs have too little in common.');
  if (matches.length < MIN_INLIERS) throw unrelated;
  const { H, mask } = findHomography(
    matches.map(({ queryIdx }) => from.keypoints[queryIdx].pt),
    matches.map(({ trainIdx }) => to.keypoints[trainIdx].pt),
    { method: RANSAC },
  );
  const inliers = matches.filter((_, i) => mask.at(i, 0));
  if (inliers.length < MIN_INLIERS) throw unrelated;
  lap('homography');

  const aligned = warpPerspective(a, H, b.size);
  lap('warping');

  const flags = DRAW_MATCHES_FLAGS_NOT_DRAW_SINGLE_POINTS;
  const picture = drawMatches(a, from.keypoints, b, to.keypoints, inliers, { flags });
  lap('drawing');

  const summary = `${inliers.length} of ${matches.length} matches agree`;
  return { aligned, scene: b, picture, summary, backend, timings };
}
