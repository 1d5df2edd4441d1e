import { CV_8UC1, CV_8UC3, CV_8UC4, CV_16UC1, CV_32FC1, CV_32FC3, Mat } from '@cv/core';
import {
  expectThreadsAgree,
  expectViewsAgree,
  filterNaively,
  forAll,
  noise,
  oddShapes,
  opencv,
  photo,
} from '@cv/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bilateralFilter } from './index.js';

test.for([CV_8UC1, CV_8UC3, CV_32FC1, CV_32FC3])('agrees with OpenCV for type %i', (type) => {
  const src = photo([11, 21], type);
  const closeness = src.depth === 0 ? { outliers: 0.005 } : { tolerance: 0.01 };
  for (const [d, sigmaColor, sigmaSpace, borderType] of [
    [7, 40, 3, 4],
    [0, 15, 1.7, 1],
    [2, 90, 9, 2],
    [5, 0, 2, 4],
    [5, 20, -1, 4],
  ]) {
    expect(bilateralFilter(src, d, sigmaColor, sigmaSpace, { borderType })).toMatchMat(
      opencv`cv2.bilateralFilter(${src}, ${d}, ${sigmaColor}, ${sigmaSpace}, borderType=${borderType})`,
      closeness,
    );
  }
});

test('follows its definition at any size and border', () => {
  const mean = (values) => {
    let [sum, total] = [0, 0];
    values.forEach((value, i) => {
      const squared = ((i % 5) - 2) ** 2 + (Math.floor(i / 5) - 2) ** 2;
      const weight = squared > 4 ? 0 : Math.exp(-squared / 8 - (value - values[12]) ** 2 / 1800);
      sum += weight * value;
      total += weight;
    });
    return sum / total;
  };
  forAll(
    [oddShapes, fc.nat(4)],
    (shape, borderType) => {
      const src = noise(shape, CV_32FC1);
      const filter = (image, options) =>
        bilateralFilter(image, 5, 30, 2, { borderType, ...options });
      expect(filter(src, {})).toMatchMat(
        filterNaively(src, { width: 5, height: 5, borderType }, mean),
        { tolerance: 1e-3 },
      );
      expectViewsAgree(src, filter);
    },
    15,
  );
});

test('an opaque fourth channel changes nothing', () => {
  const colour = photo([11, 37], CV_8UC3);
  const opaque = (mat) =>
    Mat.from(
      mat.toArray().map((row) => row.map((pixel) => [...pixel, 255])),
      CV_8UC4,
    );
  expect(bilateralFilter(opaque(colour), 5, 30, 2)).toMatchMat(
    opaque(bilateralFilter(colour, 5, 30, 2)),
  );
});

test('fills a NaN from its neighbours', () => {
  const flat = new Mat([7, 7], CV_32FC1).setTo(5);
  expect(bilateralFilter(flat.clone().set(3, 3, Number.NaN), 3, 1, 1)).toMatchMat(flat, {
    tolerance: 1e-5,
  });
});

test('gives the same on any number of threads', () => {
  const src = noise([201, 303], CV_32FC3);
  expectThreadsAgree(() => bilateralFilter(src, 5, 30, 2));
});

test('names the argument that is wrong', () => {
  expect(() => bilateralFilter(photo([9, 9], CV_16UC1), 3, 1, 1)).toThrowCvError('BAD_TYPE', 'src');
  expect(() => bilateralFilter(photo(), 0, 1, 1e6)).toThrowCvError('LIMIT_EXCEEDED', 'sigmaSpace');
});
