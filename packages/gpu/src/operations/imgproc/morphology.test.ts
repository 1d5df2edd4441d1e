import { CV_8UC1, CV_8UC3, CV_16SC1, CV_32FC1, CV_64FC2, Mat } from '@cv/core';
import {
  dilate,
  erode,
  getStructuringElement,
  MORPH_ELLIPSE,
  MORPH_RECT,
  morphologyEx,
} from '@cv/imgproc';
import { noise } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

const ELEMENTS = [
  null,
  getStructuringElement(MORPH_RECT, [40, 35]),
  getStructuringElement(MORPH_ELLIPSE, [7, 5]),
  noise([27, 4], CV_8UC1, { high: 2 }),
  Mat.from([[0, 0, 1]]),
];

deviceTest.for([0, 1, 2, 3, 4])('erode and dilate with border %i', (borderType) => {
  for (const shape of [
    [1, 1],
    [3, 2],
    [45, 71],
  ]) {
    expectDeviceAgrees([noise(shape, CV_8UC3)], (src) =>
      ELEMENTS.flatMap((element) => [
        erode(src, element, { borderType }),
        dilate(src, element, { borderType, anchor: [2, 0], borderValue: [0, 250, 300] }),
      ]),
    );
  }
});

deviceTest.for([CV_16SC1, CV_32FC1, CV_64FC2])('repeated dilation of type %i, in place', (type) => {
  for (const element of [ELEMENTS[0], ELEMENTS[4]]) {
    expectDeviceAgrees([noise([19, 71], type)], (src) =>
      dilate(src, element, { iterations: 3, dst: src }),
    );
  }
});

deviceTest('every operation of morphologyEx', () => {
  const element = Mat.from([[0, 1, -1]]);
  expectDeviceAgrees([noise([19, 71], CV_8UC1)], (src) =>
    [0, 1, 2, 3, 4, 5, 6, 7].map((op) => morphologyEx(src, op, element)),
  );
});
