import * as cv from '@cv/core';
import { DEPTHS, noise } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';

deviceTest.for([2, 3, 4, 5, 13])('splits and merges %i channels', (channels) => {
  for (const depth of DEPTHS) {
    expectDeviceAgrees([noise([9, 141], cv.CV_MAKETYPE(depth, channels))], (src) => {
      const planes = cv.split(src);
      return [planes, cv.merge(planes.toReversed()), cv.merge([planes[1], src])];
    });
  }
});

deviceTest.for([cv.CV_8UC3, cv.CV_32FC3])('mixes, clears and keeps channels of type %i', (type) => {
  const inputs = [1, 2, 3].map((seed) => noise([11, 37], type, { seed }));
  expectDeviceAgrees(inputs, (a, b, c) => [
    cv.insertChannel(cv.extractChannel(a, 2), b.clone(), 1),
    cv.mixChannels([a, b], [c], [4, 0, -1, 2]),
    cv.mixChannels([a], [a], [0, 2, 1, 0, 2, 1]),
  ]);
});
