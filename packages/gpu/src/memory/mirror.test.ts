import { asMat, CV_8U, CV_8UC1, CV_8UC3, CV_16S, CV_32F, Mat, sort, UMat } from '@cv/core';
import { GpuMat } from '@cv/gpu';
import { THRESH_TRUNC, threshold } from '@cv/imgproc';
import { forAll, noise } from '@cv/testing';
import { deviceTest, eventsOf, expectDeviceAgrees } from '@cv/testing/device';
import fc from 'fast-check';
import { expect } from 'vitest';

const copiesOf = (work) => eventsOf(work).filter((event) => /load$/.test(event));
const double = (mat, options = {}) => mat.convertTo(-1, { alpha: 2, ...options });
const image = () => noise([70, 150], CV_8UC1, { high: 20 });

deviceTest('each side is copied only when it is stale', () => {
  const src = new UMat(image());
  let result;
  expect(copiesOf(() => (result = double(src)))).toEqual(['device:upload']);
  expect(copiesOf(() => double(src))).toEqual([]);
  expect(copiesOf(() => result.at(0, 0))).toEqual(['device:download']);
  expect(copiesOf(() => [result.at(1, 1), result.getMat().toArray(), double(result)])).toEqual([]);
  result.set(0, 0, 99);
  expect(copiesOf(() => (result = double(result)))).toEqual(['device:upload']);
  expect(result.at(0, 0)).toBe(198);
});

deviceTest(
  'what has no device kernel falls back to the host, and leaves its input on the device',
  () => {
    const doubled = double(new UMat(image()));
    let sorted;
    expect(eventsOf(() => (sorted = sort(doubled, 0)))).toEqual([
      'device:download',
      'host:sortRows',
    ]);
    expect(sorted).toBeInstanceOf(UMat);
    expect(copiesOf(() => double(doubled))).toEqual([]);
    expect(double(sorted).getMat()).toMatchMat(double(sort(double(image()), 0)));
  },
);

deviceTest('a plain Mat stays on the host, and as a result is written at once', () => {
  expect(eventsOf(() => double(image()))).toEqual(['host:convertScaled']);
  const bytes = new Uint8Array(70 * 150);
  double(new UMat(image()), { dst: Mat.wrap(bytes, [70, 150]) });
  expect(bytes).toEqual(double(image()).data);
});

deviceTest('a Mat that shares memory with a UMat sees its changes, and the other way round', () => {
  const mat = image();
  const shared = mat.getUMat();
  shared.setTo(3);
  expect(mat.at(69, 149)).toBe(3);
  mat.setTo(4);
  expect(double(shared).at(69, 149)).toBe(8);
});

deviceTest('a UMat that is posted to another thread takes its newest contents along', () => {
  expect(asMat(structuredClone(double(new UMat(image()))))).toMatchMat(double(image()));
});

deviceTest('reshaped views, diagonals and views of more dimensions find their values', () => {
  const views = [
    (mat) => mat.reshape(1, 30),
    (mat) => mat.reshape(1, 1),
    (mat) => mat.reshape(1).colRange(5, 200),
    (mat) => mat.diag(3),
    (mat) => mat.row(7),
    (mat) => mat.reshape(3, [6, 10, 70]),
    (mat) => mat.reshape(3, [6, 10, 70]).roi([[1, 3], null, [2, 60]]),
  ];
  for (const view of views) {
    const [host, device] = [noise([60, 70], CV_8UC3), new GpuMat(noise([60, 70], CV_8UC3))];
    for (const mat of [host, device]) double(view(mat), { dst: view(mat) });
    expect(device.download()).toMatchMat(host);
  }
});

deviceTest('an input may overlap the output', () => {
  expectDeviceAgrees([noise([90, 200], CV_16S)], (mat) => {
    mat.roi([0, 0, 190, 80]).copyTo(mat.roi([3, 9, 190, 80]));
    return mat;
  });
});

deviceTest('a column of more rows than a grid has groups is covered', () => {
  expectDeviceAgrees([noise([8 * 65536 + 5, 1], CV_8U)], (mat) => mat.convertTo(CV_32F));
});

deviceTest('any mixture of steps on the host and the device acts as on the host alone', () => {
  const area = fc.tuple(fc.nat(100), fc.nat(30)).map(([x, y]) => [x, y, 50, 40]);
  const steps = [
    (a, _, here) => a.roi(here).setTo(7),
    (a, b, here, there) => a.roi(here).copyTo(b.roi(there)),
    (a, b, here, there) => a.roi(here).getMat().copyTo(b.roi(there).getMat()),
    (a, b, here, there) => sort(a.roi(here), 0, { dst: b.roi(there) }),
    (a, b) => threshold(a, 200, 0, THRESH_TRUNC, { dst: b }),
    (a, b) => a.reshape(1, 35).copyTo(b.reshape(1, 35)),
    (a, _, [x, y]) => a.set(y, x, 1 + a.at(0, 0)),
    (a) => a.data.reverse(),
  ];
  const step = fc.tuple(fc.constantFrom(...steps), fc.nat(2), fc.nat(2), area, area);
  forAll([fc.array(step, { maxLength: 12 })], (script) => {
    const [host, device] = [(mat) => mat, (mat) => new UMat(mat)].map((place) => {
      const mats = [1, 2, 3].map((seed) => place(noise([70, 150], CV_8UC1, { seed })));
      for (const [act, a, b, ...areas] of script) act(mats[a], mats[b], ...areas);
      return mats.map((mat) => mat.getMat());
    });
    expect(device).toEqual(host);
  });
});
