// Finds the page in a photograph, and writes it to scan.png: flat, and black on white.
// Usage: node scanner.js PHOTO
import { divide, toPoints } from '@cv/core';
import { IMREAD_GRAYSCALE, imread, imwrite } from '@cv/imgcodecs';
import {
  approxPolyDP,
  arcLength,
  Canny,
  CHAIN_APPROX_SIMPLE,
  contourArea,
  convexHull,
  dilate,
  findContours,
  GaussianBlur,
  getPerspectiveTransform,
  getStructuringElement,
  INTER_AREA,
  INTER_CUBIC,
  MORPH_CLOSE,
  MORPH_RECT,
  morphologyEx,
  RETR_LIST,
  resize,
  warpPerspective,
} from '@cv/imgproc';

/** The page is looked for at this size, so that one set of thresholds suits any camera. */
const SEARCH_SIDE = 600;
/** Makes black of what is under a third as bright as the paper, and white of what is over 88%. */
const MORE_CONTRAST = { alpha: 1.8, beta: -150 };

/** The corners of the largest four-sided outline, or null if none fills a tenth of the picture. */
function findPage(photo) {
  const scale = SEARCH_SIDE / Math.max(photo.cols, photo.rows);
  const small = resize(photo, null, { fx: scale, fy: scale, interpolation: INTER_AREA });
  const edges = dilate(Canny(GaussianBlur(small, [5, 5], 0), 30, 90), null);
  const [page] = findContours(edges, RETR_LIST, CHAIN_APPROX_SIMPLE)
    .contours.filter((contour) => contourArea(contour) > small.total() / 10)
    .map((contour) => convexHull(contour))
    .map((hull) => approxPolyDP(hull, 0.02 * arcLength(hull, true), true))
    .filter((polygon) => polygon.rows === 4)
    .sort((a, b) => contourArea(b) - contourArea(a));
  return page ? toPoints(page).map(({ x, y }) => ({ x: x / scale, y: y / scale })) : null;
}

/** What lies between the corners, which go round clockwise, as if seen square on. */
function flatten(photo, corners) {
  const sums = corners.map(({ x, y }) => x + y);
  const topLeft = sums.indexOf(Math.min(...sums));
  const [a, b, c, d] = corners.map((_, i) => corners[(topLeft + i) % 4]);
  const distance = (p, q) => Math.round(Math.hypot(p.x - q.x, p.y - q.y));
  const width = Math.max(distance(a, b), distance(d, c));
  const height = Math.max(distance(a, d), distance(b, c));
  const upright = [
    [0, 0],
    [width - 1, 0],
    [width - 1, height - 1],
    [0, height - 1],
  ];
  const transform = getPerspectiveTransform([a, b, c, d], upright);
  return warpPerspective(photo, transform, [width, height], { flags: INTER_CUBIC });
}

/** Closing wipes out the ink and leaves the lighting, which the division then removes. */
function whiten(page) {
  const side = Math.ceil(page.cols / 25);
  const paper = morphologyEx(page, MORPH_CLOSE, getStructuringElement(MORPH_RECT, [side, side]));
  return divide(page, paper, { scale: 255 }).convertTo(-1, MORE_CONTRAST);
}

const [path] = process.argv.slice(2);
if (!path) throw new Error('Usage: node scanner.js PHOTO');

const photo = await imread(path, { flags: IMREAD_GRAYSCALE });
const corners = findPage(photo);
if (!corners) throw new Error(`No page with four corners shows in ${path}`);
const scan = whiten(flatten(photo, corners));
await imwrite('scan.png', scan);
console.log(`Wrote scan.png, ${scan.cols}×${scan.rows}`);
