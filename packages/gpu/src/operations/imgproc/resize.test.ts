import {
  CV_8SC1,
  CV_8UC1,
  CV_8UC3,
  CV_16SC2,
  CV_16UC1,
  CV_32FC1,
  CV_32FC3,
  CV_32SC1,
  CV_64FC1,
} from '@cv/core';
import { makeType } from '@cv/core/internal';
import { INTER_AREA, INTER_NEAREST_EXACT, resize } from '@cv/imgproc';
import { noise } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

const METHODS = [0, 1, 2, 3, 4, 5, 6];
const SIZES = [
  [1, 1],
  [23, 11],
  [9, 50],
  [101, 7],
  [131, 45],
];

const everyWay = (src) =>
  METHODS.flatMap((interpolation) => [
    ...SIZES.map((size) => resize(src, size, { interpolation })),
    resize(src, null, { fx: 1.7, fy: 2.6, interpolation }),
  ]);

deviceTest.for([CV_8UC1, CV_8UC3, makeType(0, 5), CV_8SC1, CV_16UC1, CV_16SC2, CV_32SC1, CV_32FC3])(
  'resize of type %i, by every method',
  (type) => {
    for (const shape of [
      [22, 46],
      [1, 1],
      [2, 3],
    ]) {
      expectDeviceAgrees([noise(shape, type)], everyWay);
    }
  },
);

deviceTest('resize of doubles', () => {
  expectDeviceAgrees([noise([22, 46], CV_64FC1)], everyWay, { relative: 1e-14 });
});

deviceTest('halving an odd size', () => {
  expectDeviceAgrees([noise([19, 67], CV_8UC1)], (src) =>
    METHODS.map((interpolation) => resize(src, null, { fx: 0.5, fy: 0.5, interpolation })),
  );
});

deviceTest('a very long axis', () => {
  expectDeviceAgrees([noise([1, 40001], CV_8UC1)], (src) => [
    resize(src, [33333, 1], { interpolation: INTER_NEAREST_EXACT }),
    resize(src, [3, 1], { interpolation: INTER_AREA }),
  ]);
});

deviceTest('a NaN spreads only to the pixels that it has a share in', () => {
  const image = noise([9, 12], CV_32FC1).set(4, 5, Number.NaN);
  expectDeviceAgrees([image], (src) =>
    METHODS.map((interpolation) => resize(src, [36, 9], { interpolation })),
  );
});
