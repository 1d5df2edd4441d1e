import { CV_8UC1, CV_8UC3, CV_16S, CV_16UC1, CV_32F, CV_32FC1, CV_64FC2, Mat } from '@cv/core';
import {
  convolve,
  filter2D,
  GaussianBlur,
  Laplacian,
  Scharr,
  Sobel,
  sepFilter2D,
} from '@cv/imgproc';
import { noise } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

const BORDERS = [0, 1, 2, 3, 4];
const SHAPES = [
  [1, 1],
  [3, 2],
  [19, 71],
];
const weights = (rows, cols, seed = 1) => noise([rows, cols], CV_32FC1, { seed, low: -1, high: 1 });

deviceTest.for(BORDERS)('GaussianBlur of bytes is exact with border %i', (borderType) => {
  for (const shape of SHAPES) {
    // For three channels, 21 is the last width that takes one launch.
    expectDeviceAgrees([noise(shape, CV_8UC3)], (src) =>
      [
        [3, 3],
        [7, 1],
        [21, 5],
        [23, 31],
      ].map((size) => GaussianBlur(src, size, 0, { borderType })),
    );
  }
});

deviceTest('derivatives of bytes are exact', () => {
  expectDeviceAgrees([noise([19, 71], CV_8UC1)], (src) => [
    Sobel(src, CV_16S, 1, 0),
    Sobel(src, CV_16S, 1, 2, { ksize: 7, delta: 3 }),
    Scharr(src, CV_16S, 0, 1, { scale: 0.5 }),
    Laplacian(src, CV_16S),
    Laplacian(src, CV_16S, { ksize: 5 }),
  ]);
});

deviceTest('only averages in fixed point round their halves up', () => {
  expectDeviceAgrees([noise([9, 40], CV_8UC1)], (src) => [
    sepFilter2D(src, -1, [0.5, 0.5], [1]),
    sepFilter2D(src, -1, [0.5, 0.5], [1], { delta: 1 }),
    sepFilter2D(src, -1, [0.25, 0.25], [1]),
    sepFilter2D(src, -1, [0], [0, 0], { delta: 7 }),
    filter2D(src, -1, [[0.5, 0.5]]),
  ]);
});

deviceTest.for([
  [CV_16UC1, CV_32F, 1e-6],
  [CV_32FC1, -1, 1e-6],
  [CV_64FC2, -1, 1e-14],
])('filters of type %i with any weights and anchor', ([type, ddepth, relative]) => {
  for (const [width, height] of [
    [4, 3],
    [65, 2],
    [66, 1],
    [2, 25],
    [3, 26],
  ]) {
    const options = { anchor: [width - 1, 0], delta: 0.25, borderType: (width + height) % 5 };
    const filters = (src) => [
      sepFilter2D(src, ddepth, weights(1, width), weights(1, height, 2), options),
      filter2D(src, ddepth, weights(height, width), options),
    ];
    expectDeviceAgrees([noise([29, 71], type)], filters, { relative });
  }
});

deviceTest.for(BORDERS)('filter2D with a sparse kernel, in place, with border %i', (borderType) => {
  const sparse = Mat.zeros([90, 101], CV_32FC1).set(0, 0, 1).set(89, 100, 1).set(40, 3, -1);
  for (const shape of SHAPES) {
    expectDeviceAgrees([noise(shape, CV_8UC3)], (src) =>
      filter2D(src, -1, sparse, { borderType, dst: src }),
    );
  }
});

deviceTest('convolve gives only the places where the kernel fits', () => {
  const convolved = (src) => convolve(src, weights(4, 7));
  expectDeviceAgrees([noise([19, 71], CV_32FC1)], convolved, { relative: 1e-6 });
});

deviceTest('a large kernel goes through the DFT, and a large Laplacian through two filters', () => {
  const filters = (src) => [
    filter2D(src, -1, weights(21, 21), { delta: 2 }),
    Laplacian(src, -1, { ksize: 7 }),
  ];
  expectDeviceAgrees([noise([70, 90], CV_32FC1)], filters, { relative: 1e-5 });
});
