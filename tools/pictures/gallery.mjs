// Draws the pictures of docs/gallery.md, with the built packages.
import { join } from 'node:path';
import * as core from '../../packages/core/dist/bundle/index.js';
import {
  IMWRITE_WEBP_QUALITY,
  imread,
  imwrite,
} from '../../packages/imgcodecs/dist/bundle/index.js';
import * as imgproc from '../../packages/imgproc/dist/bundle/index.js';
import { root } from '../build/run.mjs';

const cv = { ...core, ...imgproc };
const { Mat } = cv;

const SIDE = 256;
const COLUMNS = 4;
const [GREEN, YELLOW, BLUE, WHITE] = [
  [70, 230, 70],
  [40, 220, 255],
  [255, 170, 60],
  [255, 255, 255],
];
const PEN = { thickness: 2, lineType: cv.LINE_AA };

const toGrey = (image) => cv.cvtColor(image, cv.COLOR_BGR2GRAY);
const toColour = (image) =>
  image.channels === 1 ? cv.cvtColor(image, cv.COLOR_GRAY2BGR) : image.clone();
const stretched = (image) =>
  cv.normalize(image, { alpha: 0, beta: 255, normType: cv.NORM_MINMAX, dtype: cv.CV_8U });
const dimmed = (image) => toColour(image).convertTo(-1, { alpha: 0.55 });
const disc = (size) => cv.getStructuringElement(cv.MORPH_ELLIPSE, [size, size]);

const photo = await imread(join(root, 'assets/astronaut.png'));
const grey = toGrey(photo);
const table = await imread(join(root, 'assets/box_in_scene.png'));
const scene = toGrey(
  cv.resize(table.roi([70, 0, 384, 384]), [SIDE, SIDE], { interpolation: cv.INTER_AREA }),
);
const hsv = cv.cvtColor(photo, cv.COLOR_BGR2HSV);
const orange = cv.inRange(hsv, [3, 130, 90], [16, 255, 255]);

/** A hue of its own for each label above 0, and black for the rest. */
function tinted(labels) {
  const pixels = [...labels.data].flatMap((label) => [
    (label * 67) % 180,
    190,
    label > 0 ? 255 : 0,
  ]);
  return cv.cvtColor(Mat.wrap(Uint8Array.from(pixels), labels.shape, 3), cv.COLOR_HSV2BGR);
}

const filters = () => ({
  GaussianBlur: cv.GaussianBlur(photo, [0, 0], 3),
  medianBlur: cv.medianBlur(photo, 9),
  bilateralFilter: cv.bilateralFilter(photo, 13, 70, 5),
  filter2D: cv.filter2D(photo, -1, [
    [0, -1, 0],
    [-1, 5, -1],
    [0, -1, 0],
  ]),
  Sobel: cv.Sobel(grey, cv.CV_8U, 1, 0, { scale: 0.4, delta: 128 }),
  dilate: cv.dilate(photo, disc(7)),
  morphologyEx: cv.morphologyEx(photo, cv.MORPH_GRADIENT, disc(3)),
  'pyrDown, pyrUp': cv.pyrUp(cv.pyrUp(cv.pyrDown(cv.pyrDown(photo)))),
});

function geometry() {
  const size = [SIDE, SIDE];
  const corners = [
    [0, 0],
    [SIDE, 0],
    [SIDE, SIDE],
    [0, SIDE],
  ];
  const tilt = cv.getPerspectiveTransform(corners, [
    [70, 30],
    [200, 50],
    [250, 230],
    [5, 250],
  ]);
  const camera = [
    [110, 0, 128],
    [0, 110, 128],
    [0, 0, 1],
  ];
  const sphere = cv.buildWarpSphericalMaps(
    size,
    [-128, 92, SIDE, SIDE],
    camera,
    Mat.eye([3, 3], cv.CV_64F),
    140,
  );
  return {
    resize: cv.resize(photo.roi([76, 20, 72, 72]), size, { interpolation: cv.INTER_LANCZOS4 }),
    warpAffine: cv.warpAffine(photo, cv.getRotationMatrix2D([128, 128], 30, 0.7), size, {
      borderMode: cv.BORDER_REFLECT,
    }),
    warpPerspective: cv.warpPerspective(photo, tilt, size),
    'remap, onto a sphere': cv.remap(photo, ...Object.values(sphere), cv.INTER_LINEAR),
  };
}

const colour = () => ({
  'cvtColor: grey': grey,
  'cvtColor: RGB read as BGR': cv.cvtColor(photo, cv.COLOR_BGR2RGB),
  'cvtColor: a of Lab': stretched(cv.split(cv.cvtColor(photo, cv.COLOR_BGR2Lab))[1]),
  'inRange, on HSV': photo.copyTo(Mat.zeros(photo.shape, photo.type), { mask: orange }),
});

function analysis() {
  const bright = cv.threshold(grey, 0, 255, cv.THRESH_OTSU).dst;
  const edges = cv.Canny(cv.GaussianBlur(scene, [5, 5], 0), 30, 90);
  const corners = dimmed(scene);
  for (const corner of cv.toPoints(cv.goodFeaturesToTrack(scene, 70, 0.01, 9))) {
    cv.circle(corners, corner, 3, GREEN, { lineType: cv.LINE_AA });
  }
  const lines = dimmed(scene);
  const segments = cv.HoughLinesP(edges, 1, Math.PI / 180, 25, {
    minLineLength: 36,
    maxLineGap: 3,
  });
  for (const [[x0, y0, x1, y1]] of segments.toArray())
    cv.line(lines, [x0, y0], [x1, y1], GREEN, PEN);
  const circles = dimmed(photo);
  const found = cv.HoughCircles(cv.GaussianBlur(grey, [3, 3], 0), cv.HOUGH_GRADIENT, 1.5, 60, {
    param1: 120,
    param2: 70,
    minRadius: 12,
    maxRadius: 24,
  });
  for (const [x, y, radius] of found.toArray()[0]) cv.circle(circles, [x, y], radius, GREEN, PEN);
  return {
    'threshold, by Otsu': bright,
    adaptiveThreshold: cv.adaptiveThreshold(
      scene,
      255,
      cv.ADAPTIVE_THRESH_GAUSSIAN_C,
      cv.THRESH_BINARY,
      15,
      6,
    ),
    equalizeHist: cv.equalizeHist(scene),
    distanceTransform: stretched(cv.distanceTransform(bright, cv.DIST_L2, cv.DIST_MASK_PRECISE)),
    Canny: edges,
    goodFeaturesToTrack: corners,
    HoughLinesP: lines,
    HoughCircles: circles,
  };
}

function shapes() {
  const closed = cv.morphologyEx(orange.roi([0, 95, 190, 161]), cv.MORPH_CLOSE, disc(5));
  const mask = cv.copyMakeBorder(closed, 30, 65, 36, 30, cv.BORDER_CONSTANT);
  const { contours } = cv.findContours(mask, cv.RETR_TREE, cv.CHAIN_APPROX_NONE);
  const suit = contours.reduce((a, b) => (cv.contourArea(b) > cv.contourArea(a) ? b : a));
  const outlined = (outlines, ink, canvas = dimmed(mask)) =>
    cv.drawContours(canvas, outlines, -1, ink, PEN);
  const { center, radius } = cv.minEnclosingCircle(suit);
  const { m00, m10, m01 } = cv.moments(suit);
  const fitted = cv.ellipse(dimmed(mask), cv.fitEllipse(suit), GREEN, PEN);
  return {
    findContours: cv.drawContours(dimmed(mask), contours, -1, GREEN),
    'approxPolyDP, convexHull': outlined(
      [cv.convexHull(suit)],
      YELLOW,
      outlined([cv.approxPolyDP(suit, 6, true)], GREEN),
    ),
    'minAreaRect, minEnclosingCircle': cv.circle(
      outlined([cv.boxPoints(cv.minAreaRect(suit))], GREEN),
      center,
      radius,
      BLUE,
      PEN,
    ),
    'fitEllipse, moments': cv.circle(fitted, [m10 / m00, m01 / m00], 4, YELLOW, {
      ...PEN,
      thickness: cv.FILLED,
    }),
  };
}

function segmentation() {
  const markers = Mat.zeros(photo.shape, cv.CV_32S);
  const seeds = [
    [20, 20],
    [25, 90],
    [65, 30],
    [160, 50],
    [112, 25],
    [112, 62],
    [110, 108],
    [55, 150],
    [150, 160],
    [205, 225],
    [208, 30],
    [205, 100],
    [225, 160],
    [242, 60],
  ];
  seeds.forEach((seed, i) => void cv.circle(markers, seed, 4, i + 1, { thickness: cv.FILLED }));
  const basins = tinted(cv.watershed(cv.GaussianBlur(photo, [5, 5], 0), markers));
  const { mask } = cv.grabCut(photo, null, [10, 5, 172, 251], null, null, 5, {
    mode: cv.GC_INIT_WITH_RECT,
  });
  const scratches = Mat.zeros(photo.shape);
  cv.ellipse(scratches, [120, 120], [105, 60], 20, 0, 230, 255, { thickness: 3 });
  cv.line(scratches, [30, 240], [235, 20], 255, { thickness: 3 });
  const damaged = photo.clone().setTo(WHITE, { mask: scratches });
  const range = { loDiff: 55, upDiff: 55, flags: 8 | cv.FLOODFILL_FIXED_RANGE };
  return {
    floodFill: cv.floodFill(photo.clone(), null, [55, 150], BLUE, range).image,
    connectedComponents: tinted(
      cv.connectedComponents(cv.threshold(grey, 150, 255, cv.THRESH_BINARY).dst).labels,
    ),
    watershed: cv.addWeighted(toColour(grey), 0.55, basins, 0.45, 0),
    grabCut: photo.copyTo(Mat.zeros(photo.shape, photo.type), { mask: cv.bitwise_and(mask, 1) }),
    meanShiftFiltering: cv.meanShiftFiltering(photo, 12, 45),
    meanShiftSegmentation: cv.meanShiftSegmentation(photo, 7, 20, 80),
    'before inpaint': damaged,
    inpaint: cv.inpaint(damaged, scratches, 3, cv.INPAINT_TELEA),
  };
}

function captioned([caption, image]) {
  const tile = cv.copyMakeBorder(toColour(image), 2, 26, 2, 2, cv.BORDER_CONSTANT, {
    value: WHITE,
  });
  return cv.putText(tile, caption, [4, SIDE + 20], cv.FONT_HERSHEY_SIMPLEX, 0.47, 30, {
    lineType: cv.LINE_AA,
  });
}

for (const family of [filters, geometry, colour, analysis, shapes, segmentation]) {
  const tiles = Object.entries(family()).map(captioned);
  const rows = [];
  while (tiles.length > 0) rows.push(cv.hconcat(tiles.splice(0, COLUMNS)));
  await imwrite(join(root, `docs/images/gallery-${family.name}.webp`), cv.vconcat(rows), {
    params: [IMWRITE_WEBP_QUALITY, 70],
  });
}
