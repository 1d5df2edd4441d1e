import {
  DisparityBilateralFilter,
  drawColorDisp,
  filterSpeckles,
  reprojectImageTo3D,
} from '@cv/calib3d';
import { CV_8U, CV_8UC3, CV_16S, CV_32F, CV_32S, Mat } from '@cv/core';
import { forAll, noise, oddShapes } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';
import fc from 'fast-check';

const MAP_DEPTHS = [CV_8U, CV_16S, CV_32S, CV_32F];
const ODD_VALUES = Mat.from([[NaN, 3, -0, Infinity, -2.5, -2.5, 1e30]], CV_32F);

deviceTest.for([CV_8U, CV_16S])('filterSpeckles of depth %i', (depth) => {
  const limits = [fc.constantFrom(0, 1, 5, 60, 2 ** 31 - 1), fc.constantFrom(0, 1, 2)];
  forAll([oddShapes, ...limits], (shape, size, step) => {
    const map = noise(shape, depth, { low: 0, high: 6 });
    expectDeviceAgrees([map], (image) => filterSpeckles(image, 1, size, step));
  });
});

deviceTest('filterSpeckles counts every pixel of a winding patch', () => {
  const snake = Mat.zeros([90, 131], CV_8U);
  for (let x = 0; x < snake.cols; x++) {
    if (x % 2 === 0) snake.col(x).setTo(9);
    else snake.set(x % 4 === 1 ? 89 : 0, x, 9);
  }
  const length = 66 * 90 + 65;
  expectDeviceAgrees([snake], (image) =>
    [length - 1, length].map((size) => filterSpeckles(image.clone(), 0, size, 0)),
  );
});

deviceTest.for([
  [CV_8U, CV_8U, { iters: 1 }],
  [CV_8U, CV_8UC3, { iters: 2, radius: 1, edgeThreshold: 0.5 }],
  [CV_16S, CV_8UC3, { iters: 3, radius: 5, sigmaRange: 40, maxDiscThreshold: 1 }],
  [CV_16S, CV_8U, { radius: 20, sigmaRange: 0.5 }],
])('DisparityBilateralFilter of depth %i, by type %i, with %j', ([depth, type, options]) => {
  const filter = new DisparityBilateralFilter(options);
  for (const shape of [
    [1, 1],
    [2, 5],
    [27, 70],
  ]) {
    const inputs = [
      noise(shape, depth, { low: depth === CV_8U ? 0 : -16, high: 64 }),
      noise(shape, type, { seed: 2, high: 60 }),
    ];
    expectDeviceAgrees(inputs, (map, image) => [
      filter.apply(map, image),
      filter.apply(map, image, { dst: map }),
    ]);
  }
});

deviceTest.for(MAP_DEPTHS)('drawColorDisp of depth %i', (depth) => {
  const map = noise([19, 67], depth, { low: depth === CV_8U ? 0 : -30, high: 255 });
  expectDeviceAgrees([map], (src) => [1, 63, 240, 32768].map((ndisp) => drawColorDisp(src, ndisp)));
});

const Q = [
  [1, 0.01, 0, -33.3],
  [0.02, 1, 0, -150.1],
  [0, 0, 0.1, 420],
  [1e-4, 0, 8.3, 0.7],
];

deviceTest.for(MAP_DEPTHS)('reprojectImageTo3D of depth %i', (depth) => {
  for (const shape of [
    [1, 1],
    [300, 7],
    [5, 600],
  ]) {
    expectDeviceAgrees([noise(shape, depth)], (map) => [
      reprojectImageTo3D(map, Q),
      reprojectImageTo3D(map, Q, { handleMissingValues: true, dstCn: 4 }),
      reprojectImageTo3D(map, Q, { handleMissingValues: true, ddepth: CV_16S }),
    ]);
  }
});

deviceTest('NaN and infinite disparities are drawn and reprojected as on the host', () => {
  expectDeviceAgrees([ODD_VALUES], (map) => [
    drawColorDisp(map, 64),
    reprojectImageTo3D(map, Q, { handleMissingValues: true }),
  ]);
});
