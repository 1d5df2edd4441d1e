import * as cv from '@cv/core';
import { noise } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

const FLOATS = [
  [cv.CV_32F, 2e-6],
  [cv.CV_64F, 5e-15],
];
const SHAPES = [
  [1, 1],
  [1, 12],
  [12, 1],
  [7, 1],
  [2, 2],
  [6, 9],
  [9, 6],
  [15, 7],
  [16, 20],
];
const { DFT_COMPLEX_OUTPUT, DFT_INVERSE, DFT_REAL_OUTPUT, DFT_ROWS, DFT_SCALE } = cv;

deviceTest.for(FLOATS)(
  'dft at depth %i, between real, packed and complex forms',
  ([depth, relative]) => {
    const forms = [
      0,
      DFT_COMPLEX_OUTPUT | DFT_SCALE,
      DFT_INVERSE,
      DFT_INVERSE | DFT_REAL_OUTPUT | DFT_SCALE,
    ];
    for (const shape of SHAPES) {
      const inputs = [1, 2].map((channels) => noise(shape, cv.CV_MAKETYPE(depth, channels)));
      const transforms = (src) =>
        forms.map((flags) => [
          cv.dft(src, { flags }),
          cv.dft(src, { flags: flags | DFT_ROWS, nonzeroRows: 5 }),
          cv.dft(src, { flags, nonzeroRows: 3 }),
        ]);
      expectDeviceAgrees(inputs, (...signals) => signals.map(transforms), { relative });
    }
  },
);

deviceTest.for(FLOATS)(
  'dft at depth %i, of several passes and with large prime factors',
  ([depth, relative]) => {
    for (const shape of [
      [3, 127],
      [131, 262],
      [360, 143],
      [1, 2 ** 15],
      [10007, 1],
    ]) {
      const src = noise(shape, cv.CV_MAKETYPE(depth, 2));
      expectDeviceAgrees([src], (src) => [cv.idft(src), cv.dft(src, { dst: src })], { relative });
    }
  },
);

deviceTest.for(FLOATS)(
  'products of packed and complex spectra at depth %i',
  ([depth, relative]) => {
    for (const shape of SHAPES) {
      for (const channels of [1, 2]) {
        const inputs = [1, 2].map((seed) =>
          noise(shape, cv.CV_MAKETYPE(depth, channels), { seed }),
        );
        expectDeviceAgrees(
          inputs,
          (a, b) => [
            cv.mulSpectrums(a, b, 0),
            cv.mulSpectrums(a, b, DFT_ROWS, { conjB: true }),
            cv.mulAndScaleSpectrums(a, b, 0, 0.3, { conjB: true, dst: a }),
          ],
          { relative },
        );
      }
    }
  },
);
