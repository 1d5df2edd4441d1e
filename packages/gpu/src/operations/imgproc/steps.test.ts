// Operations of several kernels keep their working matrices on the device.
import { CV_8UC1, CV_32FC1, Stream } from '@cv/core';
import {
  adaptiveThreshold,
  erode,
  filter2D,
  Laplacian,
  MORPH_TOPHAT,
  matchTemplate,
  morphologyEx,
  TM_CCOEFF_NORMED,
} from '@cv/imgproc';
import { noise } from '@cv/testing';
import { deviceTest, eventsOf } from '@cv/testing/device';
import { expect } from 'vitest';
import { GpuMat } from '../../index.js';

const LARGE = noise([21, 21], CV_32FC1, { low: 0, high: 1 });
const OPERATIONS = {
  adaptiveThreshold: [CV_8UC1, (src, options) => adaptiveThreshold(src, 255, 1, 0, 3, 0, options)],
  erode: [CV_8UC1, (src, options) => erode(src, [[1, 0, 1]], { ...options, iterations: 3 })],
  morphologyEx: [CV_8UC1, (src, options) => morphologyEx(src, MORPH_TOPHAT, null, options)],
  Laplacian: [CV_32FC1, (src, options) => Laplacian(src, -1, { ...options, ksize: 7 })],
  filter2D: [CV_32FC1, (src, options) => filter2D(src, -1, LARGE, options)],
};

deviceTest.for(Object.keys(OPERATIONS))('%s stays on the device, on a stream too', async (name) => {
  const [type, operation] = OPERATIONS[name];
  const src = new GpuMat(noise([70, 90], type));
  const stream = new Stream();
  const results = [];
  const events = eventsOf(() => {
    results.push(operation(src, {}), operation(src, { stream }));
  });
  await stream.waitForCompletion();
  expect(events.filter((event) => /^host:|:download$/.test(event))).toEqual([]);
  expect(results[1].download()).toMatchMat(results[0].download());
});

deviceTest('matchTemplate through the DFT runs no kernel on the host', () => {
  const [image, templ] = [noise([70, 90], CV_32FC1), LARGE].map((mat) => new GpuMat(mat));
  const events = eventsOf(() => matchTemplate(image, templ, TM_CCOEFF_NORMED));
  expect(events).toContain('device:fourierTransform');
  expect(events.filter((event) => event.startsWith('host:'))).toEqual([]);
});
