import { StereoBeliefPropagation, StereoConstantSpaceBP } from '@cv/calib3d';
import { CV_8U, CV_16S, CV_32F, CV_MAKETYPE } from '@cv/core';
import { GpuMat } from '@cv/gpu';
import { noise, stereoScene, wrongShare } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';
import { describe, expect } from 'vitest';

/** Unrelated images have no clear answer, so that any slip in a message shows. */
function expectAgrees(matcher, shape, channels = 1) {
  const type = CV_MAKETYPE(CV_8U, channels);
  const pair = [1, 2].map((seed) => noise(shape, type, { seed, high: 40 }));
  expectDeviceAgrees(pair, (left, right) => matcher.compute(left, right));
}

/** The least `maxBytes`, to within a factor of two, with which `Matcher` takes images of a shape. */
function leastBytes(Matcher, options, shape) {
  for (let maxBytes = 1024; ; maxBytes *= 2) {
    try {
      new Matcher({ ...options, maxBytes }).compute(noise(shape), noise(shape));
      return maxBytes;
    } catch (error) {
      if (error.code !== 'LIMIT_EXCEEDED') throw error;
    }
  }
}

describe.for([CV_32F, CV_16S])('with messages of depth %i', (msgType) => {
  deviceTest.for([
    [[1, 1], 1, { ndisp: 1, levels: 10 }],
    [[1, 9], 3, { ndisp: 5, iters: 1, levels: 1 }],
    [[23, 37], 1, { ndisp: 16 }],
    [[18, 41], 3, { ndisp: 21, levels: 3, maxDiscTerm: 9, discSingleJump: 0.3, dataWeight: 0.2 }],
    [[9, 30], 4, { ndisp: 70, iters: 2, maxDataTerm: 1000, maxDiscTerm: 1e9 }],
    [[3, 5], 1, { ndisp: 2048, iters: 2, levels: 2, discSingleJump: 1e-3 }],
  ])('StereoBeliefPropagation at %j, of %i channels, with %j', ([shape, channels, options]) => {
    expectAgrees(new StereoBeliefPropagation({ ...options, msgType }), shape, channels);
  });

  deviceTest.for([CV_16S, CV_32F])('StereoBeliefPropagation from costs of depth %i', (depth) => {
    const costs = noise([13, 21 * 11], depth, { low: -4, high: 5 });
    if (depth === CV_32F) costs.set(2, 5, NaN).set(3, 40, Infinity).set(7, 99, -Infinity);
    const matcher = new StereoBeliefPropagation({ ndisp: 11, levels: 3, msgType });
    expectDeviceAgrees([costs, costs.reshape(11)], (...both) =>
      both.map((data) => matcher.computeFromCost(data)),
    );
  });

  deviceTest.for([
    [[1, 1], 1, { ndisp: 1, levels: 10 }],
    [[1, 9], 3, { ndisp: 5, iters: 1, levels: 1 }],
    [[23, 70], 1, { ndisp: 64, iters: 3 }],
    [[18, 41], 3, { ndisp: 21, nrPlane: 3, levels: 3, minDispTh: 4, discSingleJump: 3.3 }],
    [[11, 30], 4, { ndisp: 24, nrPlane: 1, useLocalInitDataCost: false, dataWeight: 0.37 }],
    [[3, 5], 1, { ndisp: 2048, nrPlane: 200, iters: 2, levels: 2 }],
  ])('StereoConstantSpaceBP at %j, of %i channels, with %j', ([shape, channels, options]) => {
    expectAgrees(new StereoConstantSpaceBP({ ...options, msgType }), shape, channels);
  });
});

describe.for(Object.entries({ StereoBeliefPropagation, StereoConstantSpaceBP }))(
  '%s',
  ([, Matcher]) => {
    deviceTest.for([1, 2, 5])(
      'gives the same a few rows at a time, in %i× the least memory',
      (times) => {
        const [options, shape] = [{ ndisp: 12, iters: 3, levels: 3 }, [59, 17]];
        const maxBytes = times * leastBytes(Matcher, options, shape);
        expectAgrees(new Matcher({ ...options, maxBytes }), shape);
      },
    );

    deviceTest('finds a scene', () => {
      const scene = stereoScene([48, 80]);
      const map = new Matcher({ ndisp: 16 }).compute(
        new GpuMat(scene.left),
        new GpuMat(scene.right),
      );
      expect(wrongShare(scene, map.download())).toBeLessThan(0.05);
    });
  },
);
