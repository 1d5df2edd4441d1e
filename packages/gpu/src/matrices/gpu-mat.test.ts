import { CV_8UC1, CV_8UC3, CV_32F, CV_32FC2, Mat, sort, UMat } from '@cv/core';
import { createContinuous, ensureSizeIsEnough, GpuMat, HostMem } from '@cv/gpu';
import { asView, noise } from '@cv/testing';
import { deviceTest, eventsOf } from '@cv/testing/device';
import { expect } from 'vitest';

const image = noise([50, 90], CV_8UC3);

deviceTest('upload and download keep the values, of views too', () => {
  const mat = new GpuMat().upload(asView(image));
  expect(String(mat)).toBe('GpuMat 50×90 CV_8UC3');
  expect(String(mat.download())).toBe('Mat 50×90 CV_8UC3');
  expect(mat.download()).toMatchMat(image);
  const dst = asView(Mat.zeros([20, 30], CV_8UC3));
  expect(mat.roi([5, 6, 30, 20]).download({ dst })).toBe(dst);
  expect(dst).toMatchMat(image.roi([5, 6, 30, 20]));
  expect(mat.upload([[1, 2]]).toArray()).toEqual([[1, 2]]);
});

deviceTest('an upload into a view writes its parent', () => {
  const mat = new GpuMat([2, 3]);
  mat.col(1).upload(Uint8Array.of(4, 5));
  expect(mat.toArray().flat()).toEqual([0, 4, 0, 0, 5, 0]);
});

deviceTest('what is made from a GpuMat is one', () => {
  const mat = new GpuMat(image);
  const made = [
    mat.clone(),
    mat.row(1),
    mat.convertTo(CV_32F),
    GpuMat.eye([3, 3]),
    new GpuMat(mat),
  ];
  expect(made.map((it) => it.constructor)).toEqual(made.map(() => GpuMat));
  expect(made[3].toArray().flat()).toEqual([1, 0, 0, 0, 1, 0, 0, 0, 1]);
  expect(new GpuMat().clone().download().empty()).toBe(true);
});

deviceTest('it throws where a UMat would fall back', () => {
  expect(() => sort(new GpuMat([4, 4]), 0)).toThrowCvError(
    'UNSUPPORTED',
    'sortRows: it has no device kernel; a GpuMat never falls back to the host',
  );
});

deviceTest.for([GpuMat, UMat])('a released matrix and its views are refused', (Class) => {
  const mat = new Class(image).clone();
  const view = mat.row(0);
  mat[Symbol.dispose]();
  mat.release();
  for (const use of [() => mat.clone(), () => view.setTo(0), () => mat.data, () => mat.getMat()])
    expect(use).toThrowCvError('BAD_STATE', 'has been released');
  expect(() => new Class(image).copyTo(mat)).toThrowCvError('BAD_STATE', 'dst has been released');
  expect(mat.create([50, 90], CV_8UC3).at(0, 0)).toBe(0);
});

deviceTest('releasing spares the parent of a view, and a Mat that shares the memory', () => {
  const mat = new GpuMat(image);
  mat.reshape(1).release();
  const shared = mat.getMat();
  mat.setTo(9).release();
  expect(shared.pixel(49, 89)).toEqual([9, 9, 9]);
  expect(mat.upload(image).download()).toMatchMat(image);
});

deviceTest('createContinuous gives zeros, in a new matrix or in yours', () => {
  const arr = new GpuMat([2, 2]);
  expect(createContinuous(40, 50, CV_32FC2, { arr })).toBe(arr);
  expect(arr.reshape(1, 1).download()).toMatchMat(Mat.zeros([1, 4000], CV_32F));
  expect(createContinuous(0, 5, CV_8UC1).shape).toEqual([0, 5]);
  expect(() => createContinuous(-1, 5, CV_8UC1)).toThrowCvError('BAD_ARGUMENT', 'rows');
});

deviceTest('ensureSizeIsEnough shrinks and grows within the memory that is there', () => {
  const arr = new GpuMat(image);
  const resize = (rows, cols, type = CV_8UC3) =>
    eventsOf(() => ensureSizeIsEnough(rows, cols, type, { arr }));
  expect([resize(10, 20), arr.shape]).toEqual([[], [10, 20]]);
  expect([resize(50, 90), arr.download()]).toEqual([[], image]);
  expect([resize(51, 90), arr.shape]).toEqual([['device:fill'], [51, 90]]);
  expect([resize(5, 5, CV_8UC1), arr.type]).toEqual([['device:fill'], CV_8UC1]);
  expect(() => ensureSizeIsEnough(1, 1, CV_8UC1, { arr: image })).toThrowCvError(
    'BAD_ARGUMENT',
    'a GpuMat',
  );
});

deviceTest('the headers of a HostMem share its zeroed memory', () => {
  const memory = new HostMem([50, 90], CV_8UC3);
  expect(memory.createMatHeader()).toMatchMat(Mat.zeros([50, 90], CV_8UC3));
  new GpuMat(image).download({ dst: memory.createMatHeader() });
  expect(new GpuMat(memory.createMatHeader()).download()).toMatchMat(image);
  expect(new HostMem([0, 3]).createMatHeader().empty()).toBe(true);
  expect(() => new HostMem([2 ** 20, 2 ** 20])).toThrowCvError('BAD_ARGUMENT', 'number of bytes');
});
