import { CV_8U, CV_8UC3, CV_8UC4, CV_16U, CV_32F, CV_32FC3, CvError, Mat } from '@cv/core';
import { makeType } from '@cv/core/internal';
import * as imgproc from '@cv/imgproc';
import { noise } from '@cv/testing';
import { deviceTest, expectDeviceAgrees } from '@cv/testing/device';
import { expect } from 'vitest';

const { cvtColor } = imgproc;

const CODES = new Map(Object.entries(imgproc).filter(([name]) => name.startsWith('COLOR_')));
const codeOf = (name) => CODES.get(`COLOR_${name}`);

/** One name for each code. */
const NAMES = [...new Map([...CODES].map(([name, code]) => [code, name])).values()];

function isAccepted(image, code, dstCn) {
  try {
    return !!cvtColor(image, code, { dstCn });
  } catch (error) {
    if (error instanceof CvError) return false;
    throw error;
  }
}

// 18 rows make planes of chroma that end in the middle of a row.
const IMAGES = [CV_8U, CV_16U, CV_32F].flatMap((depth) =>
  [1, 2, 3, 4].map((channels) =>
    noise([18, 70], makeType(depth, channels), depth === CV_32F ? { low: -0.1, high: 1.1 } : {}),
  ),
);

deviceTest.for(NAMES)('%s, of every type', (name) => {
  const code = CODES.get(name);
  expect(IMAGES.some((image) => isAccepted(image, code, 0))).toBe(true);
  for (const image of IMAGES) {
    const choices = [0, 4].filter((dstCn) => isAccepted(image, code, dstCn));
    if (choices.length === 0) continue;
    expectDeviceAgrees([image], (src) => choices.map((dstCn) => cvtColor(src, code, { dstCn })));
  }
});

deviceTest.for(['HSV', 'HLS', 'Lab', 'Luv'])('greys and pure colours, to %s and back', (space) => {
  const levels = [0, 1, 127, 254, 255];
  const values = levels.flatMap((b) => levels.flatMap((g) => levels.flatMap((r) => [b, g, r])));
  const colours = Mat.zeros([5, 25], CV_8UC3);
  colours.data.set(values);
  const floats = colours.convertTo(CV_32F, { alpha: 1 / 255 });
  for (const image of [colours, floats, noise([9, 35], CV_32FC3, { low: 0, high: 1 })]) {
    expectDeviceAgrees([image], (src) => {
      const converted = cvtColor(src, codeOf(`BGR2${space}`));
      return [converted, cvtColor(converted, codeOf(`${space}2BGR`))];
    });
  }
});

deviceTest('conversions in place', () => {
  const codes = ['BGR2RGB', 'BGR2YCrCb', 'BGR2HSV', 'HLS2RGB', 'RGB2Lab'];
  expectDeviceAgrees([noise([9, 35], CV_8UC3)], (src) =>
    codes.map((name) => cvtColor(src, codeOf(name), { dst: src }).clone()),
  );
  expectDeviceAgrees([noise([9, 35], CV_8UC4)], (src) =>
    cvtColor(src, codeOf('RGBA2mRGBA'), { dst: src }),
  );
});

deviceTest('the smallest images', () => {
  expectDeviceAgrees([noise([1, 1], CV_8UC3)], (src) => cvtColor(src, codeOf('BGR2GRAY')));
  expectDeviceAgrees([noise([3, 3])], (src) => cvtColor(src, codeOf('BayerGRBG2BGR')));
  expectDeviceAgrees([noise([3, 2])], (src) => cvtColor(src, codeOf('YUV2BGR_I420')));
});
