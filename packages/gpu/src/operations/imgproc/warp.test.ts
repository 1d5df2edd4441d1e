import {
  BORDER_REFLECT,
  BORDER_TRANSPARENT,
  CV_8SC2,
  CV_8UC1,
  CV_8UC3,
  CV_16SC2,
  CV_16UC1,
  CV_32FC1,
  CV_32FC2,
  CV_32SC2,
  CV_64FC1,
} from '@cv/core';
import { makeType } from '@cv/core/internal';
import {
  INTER_CUBIC,
  INTER_LANCZOS4,
  INTER_LINEAR,
  INTER_NEAREST,
  remap,
  WARP_INVERSE_MAP,
  warpAffine,
  warpPerspective,
  warpRotate,
} from '@cv/imgproc';
import { noise } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

const BORDERS = [0, 1, 2, 3, 4, 5];
const METHODS = [INTER_NEAREST, INTER_LINEAR, INTER_CUBIC, INTER_LANCZOS4];

const AFFINE = [
  [0.83, 0.31, -9.2],
  [-0.27, 1.12, 4.6],
];
const GENTLE = [
  [0.21, 0.05, -6.3],
  [-0.02, 1.4, -3.1],
  [0.0007, -0.002, 1],
];
const THROUGH_THE_HORIZON = [
  [1, 0.1, -3],
  [0.2, 1, 2],
  [-1 / 32, 0, 1],
];

deviceTest.for(METHODS)('every warp of colours by method %i, under every border', (method) => {
  for (const shape of [
    [23, 41],
    [1, 1],
    [2, 3],
  ]) {
    expectDeviceAgrees([noise(shape, CV_8UC3)], (src) =>
      BORDERS.flatMap((borderMode) => {
        const border = { borderMode, borderValue: [300, 20.5, 7] };
        const options = { ...border, flags: method | WARP_INVERSE_MAP };
        return [
          warpAffine(src, AFFINE, [67, 35], options),
          warpPerspective(src, GENTLE, [301, 19], options),
          warpPerspective(src, THROUGH_THE_HORIZON, [67, 19], options),
          warpRotate(src, [35, 19], 30, { ...border, interpolation: method }),
        ];
      }),
    );
  }
});

deviceTest.for([
  [CV_8UC1, INTER_LINEAR],
  [makeType(0, 5), INTER_LINEAR],
  [CV_8SC2, INTER_LINEAR],
  [CV_16UC1, INTER_LINEAR],
  [CV_16SC2, INTER_CUBIC],
  [CV_32SC2, INTER_LINEAR],
  [CV_32FC2, INTER_LANCZOS4],
  [CV_64FC1, INTER_NEAREST],
])('warpAffine of type %i by method %i', ([type, flags]) => {
  expectDeviceAgrees([noise([23, 41], type)], (src) =>
    warpAffine(src, AFFINE, [67, 35], { flags, borderValue: 9 }),
  );
});

deviceTest('one channel with many taps, which the host sums in another order', () => {
  const turn = (interpolation) => (src) => warpRotate(src, null, 10, { interpolation });
  expectDeviceAgrees([noise([23, 41], CV_32FC1)], turn(INTER_LANCZOS4), { relative: 1e-6 });
  expectDeviceAgrees([noise([23, 41], CV_8UC1)], turn(INTER_CUBIC), { tolerance: 1 });
});

deviceTest('an affine warp beyond the reach of fixed point', () => {
  const far = [
    [3e5, 0.5, 2],
    [0.25, 1, -1e300],
  ];
  expectDeviceAgrees([noise([23, 41], CV_8UC3)], (src) =>
    warpAffine(src, far, null, {
      flags: INTER_CUBIC | WARP_INVERSE_MAP,
      borderMode: BORDER_REFLECT,
    }),
  );
});

deviceTest.for(METHODS)('remap by method %i, from every form of map', (method) => {
  const coordinates = (type, seed) => noise([19, 37], type, { seed, low: -8, high: 45 });
  const xs = coordinates(CV_32FC1, 2);
  xs.data.set([Number.NaN, Infinity, -Infinity, 1e30, -1e30, 3e7, 2.5, 3.5]);
  const forms = [
    [xs, coordinates(CV_32FC1, 3)],
    [coordinates(CV_32FC2, 4), null],
    [coordinates(CV_16SC2, 5), noise([19, 37], CV_16UC1)],
    [noise([19, 37], CV_16SC2), null],
  ];
  for (const maps of forms) {
    expectDeviceAgrees([noise([23, 41], CV_8UC3), ...maps], (src, map1, map2) =>
      BORDERS.map((borderMode) => remap(src, map1, map2, method, { borderMode })),
    );
  }
});

deviceTest('a transparent border keeps what was there, even in place', () => {
  const images = [noise([23, 41], CV_8UC3), noise([23, 41], CV_8UC3, { seed: 2 })];
  expectDeviceAgrees(images, (src, dst) => [
    warpAffine(src, AFFINE, null, { dst, borderMode: BORDER_TRANSPARENT }),
    warpAffine(src, AFFINE, null, { dst: src, borderMode: BORDER_TRANSPARENT }),
  ]);
});

deviceTest('a linear warp keeps a NaN out of the pixels that it has no share in', () => {
  const image = noise([9, 12], CV_32FC1).set(4, 5, Number.NaN);
  expectDeviceAgrees([image], (src) => warpRotate(src, null, 0, { xShift: 1, yShift: 0.5 }));
});
