import { CV_8UC1, CV_8UC3, CV_16SC4, CV_16UC1, CV_32FC2, CV_64FC1 } from '@cv/core';
import { makeType } from '@cv/core/internal';
import { buildPyramid, pyrDown, pyrUp } from '@cv/imgproc';
import { noise } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

const TYPES = [
  [CV_8UC1, 0],
  [CV_8UC3, 0],
  [makeType(0, 7), 0],
  [CV_16UC1, 0],
  [CV_16SC4, 0],
  [CV_32FC2, 1e-6],
  [CV_64FC1, 1e-15],
];
const SHAPES = [
  [37, 131],
  [16, 64],
  [1, 1],
  [2, 3],
];

deviceTest.for(TYPES)('pyrDown of type %i, under every border', ([type, relative]) => {
  for (const [rows, cols] of SHAPES) {
    const dstsize = [(cols >> 1) + 1, (rows >> 1) + 1];
    const reduce = (src) =>
      [0, 1, 2, 3, 4].flatMap((borderType) => [
        pyrDown(src, { borderType }),
        pyrDown(src, { borderType, dstsize }),
      ]);
    expectDeviceAgrees([noise([rows, cols], type)], reduce, { relative });
  }
});

deviceTest.for(TYPES)('pyrUp of type %i, to every size', ([type, relative]) => {
  for (const [rows, cols] of SHAPES) {
    const expand = (src) =>
      [-1, 0, 1].map((more) => pyrUp(src, { dstsize: [2 * cols + more, 2 * rows + more] }));
    expectDeviceAgrees([noise([rows, cols], type)], expand, { relative });
  }
});

deviceTest('buildPyramid', () => {
  expectDeviceAgrees([noise([37, 53], CV_8UC3)], (src) => buildPyramid(src, 7));
});
