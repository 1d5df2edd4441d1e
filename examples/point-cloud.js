// Calibrates a pair of cameras from photographs of a chessboard, and turns the first pair into
// disparity.png and cloud.ply. Each LEFT file has a partner with "right" for "left" in its name.
// Usage: node point-cloud.js LEFT…
import { writeFile } from 'node:fs/promises';
import {
  drawColorDisp,
  findChessboardCorners,
  initUndistortRectifyMap,
  reprojectImageTo3D,
  STEREO_SGBM_MODE_HH,
  StereoSGBM,
  stereoCalibrate,
  stereoRectify,
} from '@cv/calib3d';
import { CV_16SC2, CV_32F } from '@cv/core';
import { imread, imwrite } from '@cv/imgcodecs';
import { INTER_LINEAR, remap } from '@cv/imgproc';

/** The inner corners of the board, and the metres between them. */
const [COLUMNS, ROWS, SQUARE] = [9, 6, 0.025];
const DISPARITIES = 144;

/** Both cameras and the pose between them, from the pairs in which both see the board. */
function calibrate(pairs, size) {
  const views = pairs
    .map((pair) => pair.map((photo) => findChessboardCorners(photo, [COLUMNS, ROWS])))
    .filter((pair) => pair.every(({ found }) => found));
  const board = Array.from({ length: COLUMNS * ROWS }, (_, i) => [
    SQUARE * (i % COLUMNS),
    SQUARE * Math.floor(i / COLUMNS),
    0,
  ]);
  const boards = views.map(() => board);
  const [left, right] = [0, 1].map((side) => views.map((pair) => pair[side].corners));
  // Without flags nothing is fixed, so the cameras need not be known beforehand.
  return stereoCalibrate(boards, left, right, null, null, null, null, size, { flags: 0 });
}

/** The pair with each point on the same row of both images, and the matrix that gives depths. */
function rectify([left, right], rig) {
  const { cameraMatrix1: K1, distCoeffs1: D1, cameraMatrix2: K2, distCoeffs2: D2, R, T } = rig;
  const { R1, R2, P1, P2, Q } = stereoRectify(K1, D1, K2, D2, left.size, R, T, { alpha: 0 });
  const straighten = (photo, K, D, turn, projection) => {
    const { map1, map2 } = initUndistortRectifyMap(K, D, turn, projection, photo.size, CV_16SC2);
    return remap(photo, map1, map2, INTER_LINEAR);
  };
  return { left: straighten(left, K1, D1, R1, P1), right: straighten(right, K2, D2, R2, P2), Q };
}

/** A line of x, y, z, red, green and blue for each pixel that was matched. */
function vertices(disparity, colours, Q) {
  const places = reprojectImageTo3D(disparity.convertTo(CV_32F, { alpha: 1 / 16 }), Q);
  const lines = [];
  for (let y = 0; y < places.rows; y++) {
    for (let x = 0; x < places.cols; x++) {
      if (disparity.at(y, x) <= 0) continue;
      const place = places.pixel(y, x).map((metres) => metres.toFixed(4));
      lines.push([...place, ...colours.pixel(y, x).reverse()].join(' '));
    }
  }
  return lines;
}

const paths = process.argv.slice(2);
if (paths.length < 3) throw new Error('Usage: node point-cloud.js LEFT LEFT LEFT…');
const partner = (path) => path.replace(/(.*)left/, '$1right');
const pairs = await Promise.all(
  paths.map((path) => Promise.all([imread(path), imread(partner(path))])),
);

const rig = calibrate(pairs, pairs[0][0].size);
const baseline = 1000 * Math.hypot(...rig.T.data);
console.log(
  `The cameras are ${baseline.toFixed(0)} mm apart; the error is ${rig.rms.toFixed(2)} px`,
);

const { left, right, Q } = rectify(pairs[0], rig);
const disparity = new StereoSGBM({
  numDisparities: DISPARITIES,
  blockSize: 5,
  P1: 600,
  P2: 4800,
  mode: STEREO_SGBM_MODE_HH,
  uniquenessRatio: 5,
  speckleWindowSize: 200,
  speckleRange: 2,
}).compute(left, right);
await imwrite('disparity.png', drawColorDisp(disparity, 16 * DISPARITIES));

const points = vertices(disparity, left, Q);
const header = [
  'ply',
  'format ascii 1.0',
  `element vertex ${points.length}`,
  ...['x', 'y', 'z'].map((name) => `property float ${name}`),
  ...['red', 'green', 'blue'].map((name) => `property uchar ${name}`),
  'end_header',
];
await writeFile('cloud.ply', `${header.concat(points).join('\n')}\n`);
console.log(`Wrote disparity.png, and cloud.ply with ${points.length} points`);
