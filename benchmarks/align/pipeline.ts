/** The computation of `cv align`, and the same steps in OpenCV. */
import type { Mat } from '@cv/core';
import { type Location, locate } from '../../packages/cli/src/align/locate.js';
import { Stopwatch } from '../../packages/cli/src/output/stopwatch.js';

export function locateAs(a: Mat, b: Mat): Location {
  return locate({ name: 'A', image: a }, { name: 'B', image: b }, new Stopwatch());
}

/** Takes the images `a` and `b`, and leaves the homography in `H`. */
export const LOCATE_IN_PYTHON = `
orb = cv2.ORB_create(2000)
(ka, da), (kb, db) = orb.detectAndCompute(a, None), orb.detectAndCompute(b, None)
good = [m for m, n in cv2.BFMatcher(cv2.NORM_HAMMING).knnMatch(da, db, 2) if m.distance < 0.8 * n.distance]
source, target = np.float32([ka[m.queryIdx].pt for m in good]), np.float32([kb[m.trainIdx].pt for m in good])
H, inliers = cv2.findHomography(source, target, cv2.RANSAC)
`;

export const LOCATE_IN_OPENCV_JS = `
const orb = own(new cv.ORB(2000));
const [ka, kb, da, db] = [own(new cv.KeyPointVector()), own(new cv.KeyPointVector()), mat(), mat()];
orb.detectAndCompute(a, mat(), ka, da);
orb.detectAndCompute(b, mat(), kb, db);
const lists = own(new cv.DMatchVectorVector());
own(new cv.BFMatcher(cv.NORM_HAMMING, false)).knnMatch(da, db, lists, 2);
const [source, target] = [[], []];
for (let i = 0; i < lists.size(); i++) {
  const list = own(lists.get(i));
  const best = list.get(0);
  if (best.distance >= 0.8 * list.get(1).distance) continue;
  const [from, to] = [ka.get(best.queryIdx).pt, kb.get(best.trainIdx).pt];
  source.push(from.x, from.y);
  target.push(to.x, to.y);
}
const points = (values) => own(cv.matFromArray(values.length / 2, 1, cv.CV_32FC2, values));
const H = own(cv.findHomography(points(source), points(target), cv.RANSAC));
`;
