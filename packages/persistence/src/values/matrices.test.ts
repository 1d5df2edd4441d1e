import { CV_8U, CV_16SC2, CV_32F, CV_64F, Mat, SparseMat, UMat } from '@cv/core';
import { DEPTHS, noise } from '@cv/testing';
import { expect, test } from 'vitest';
import { FileStorage, parseStorage, stringifyStorage } from '../index.js';

const summary = (mat) => [mat.shape, mat.type, [...mat.data]];
const matrix = (fields, tag = 'opencv-matrix') => `m: !!${tag} { ${fields} }`;
const binary = (dt, bytes) =>
  `{"m": {"rows": 1, "cols": 1, "dt": "${dt}", "data": "$base64$${btoa(dt.padEnd(24) + bytes)}"}}`;
const open = (text) => new FileStorage(text, FileStorage.MEMORY);

test.each([
  [matrix('rows: 1, cols: 2, dt: b, data: [1, 0]'), [[1, 2], CV_8U, [1, 0]]],
  [matrix('sizes: [], dt: n, data: [4000000000]', 'opencv-nd-matrix'), [[1, 1], CV_64F, [4e9]]],
  [binary('I', '\x00\x00\x00\x00\x00\xff\xff\xff'), [[1, 1], CV_64F, [-(2 ** 40)]]],
  [binary('H', '\xc0\x3f'), [[1, 1], CV_32F, [1.5]]],
  [
    '{"m": {"cols": 1, "data": [7], "dt": "u", "rows": 1, "type_id": "opencv-matrix"}}',
    [[1, 1], CV_8U, [7]],
  ],
  ['m:\n  rows: 1\n  cols: 2\n  data: [1, 2.5]', [[1, 2], CV_64F, [1, 2.5]]],
  ['m:\n  data:\n  - 1\n  - 2\n  dt: f\n  cols: 1\n  rows: 2', [[2, 1], CV_32F, [1, 2]]],
  [matrix('rows: 1, cols: 4, dt: u, data: [-1, 2.5, 300, .Nan]'), [[1, 4], CV_8U, [0, 2, 255, 0]]],
  [matrix('rows: 1, cols: 1, dt: ss, data: [1, # x\n 2]'), [[1, 1], CV_16SC2, [1, 2]]],
  [matrix('rows: 1, cols: 1, dt: h, data: [0.5]'), [[1, 1], CV_32F, [0.5]]],
  [matrix('sizes: [2], dt: d, data: [1, 2]', 'opencv-nd-matrix'), [[2, 1], CV_64F, [1, 2]]],
  [
    `{"m": {"rows": 1, "cols": 2, "dt": "h", "data": "$base64$${btoa(`${'1h'.padEnd(24)}\x00\x3e\x01\x80`)}"}}`,
    [[1, 2], CV_32F, [1.5, -(2 ** -24)]],
  ],
])('reads %j', (text, expected) => {
  expect(summary(parseStorage(text).m)).toEqual(expected);
});

test('leaves other maps with rows and columns alone', () => {
  const value = {
    a: { rows: 1, cols: 1, data: ['x'] },
    b: { rows: 1, cols: 1, data: [1], unit: 'mm' },
  };
  expect(parseStorage(stringifyStorage(value))).toEqual(value);
});

test('refuses to write a map that would be read as a faulty matrix', () => {
  expect(() => stringifyStorage({ board: { rows: 6, cols: 9, data: [1, 2] } })).toThrow(
    'board must be of rows × cols values',
  );
  expect(
    parseStorage(stringifyStorage({ m: { rows: 1, cols: 2, data: [1, 2] } })).m.toArray(),
  ).toEqual([[1, 2]]);
});

test('reads an old image, and either kind of matrix as the other', () => {
  const image = open(
    matrix('width: 2, height: 1, layout: interleaved, dt: u, data: [0, 7]', 'opencv-image'),
  ).get('m');
  expect(summary(image.mat())).toEqual([[1, 2], CV_8U, [0, 7]]);
  expect(
    summary(
      open(stringifyStorage({ m: image.sparseMat() }))
        .get('m')
        .mat(),
    ),
  ).toEqual(summary(image.mat()));
});

test('writes a UMat as a Mat, and typed arrays as lists', () => {
  const mat = noise([2, 2], CV_32F);
  const lists = [
    Int8Array.of(-1, 2, 3),
    Float32Array.of(0.1),
    Uint32Array.of(2 ** 32 - 1),
    BigInt64Array.of(2n ** 60n),
  ];
  const back = parseStorage(stringifyStorage({ mat: new UMat(mat), lists }));
  expect([summary(back.mat), back.lists]).toEqual([summary(mat), lists.map((list) => [...list])]);
});

test.each([
  ['rows: 100000, cols: 100000, dt: d, data: [1]', 'declared as 100000×100000, but holds 1 values'],
  [
    'rows: 1, cols: 1, dt: "2d", data: [1, 2, 3]',
    'declared as 1×1 of 2 channels, but holds 3 values',
  ],
  ['rows: 1, cols: 1, dt: U, data: [9007199254740993]', 'integers past 2^53'],
  ['rows: -1, cols: -1, dt: d, data: [1]', 'rows must be a whole number'],
  ['rows: 1, cols: 1, dt: d', 'this matrix has no data'],
  ['rows: 1, cols: 1, data: [1]', 'this matrix has no dt'],
  ['rows: 1, cols: 1, dt: if, data: [1, 2]', 'expected one of u, c, w'],
  ['rows: 1, cols: 1, dt: 9999999999d, data: [1]', 'expected one of u, c, w'],
  ['rows: 1, cols: 2, dt: d, data: [1, O.5]', '1:57: expected a number, found "O.5'],
])('refuses { %s }', (fields, message) => {
  expect(() => parseStorage(matrix(fields))).toThrow(message);
});

test('writes a sparse matrix in order, with only the part of each index that changes', () => {
  const m = new SparseMat([5, 6, 7], CV_8U)
    .set([4, 0, 0], 14)
    .set([1, 2, 5], 12)
    .set([1, 2, 3], 11)
    .set([1, 4, 0], 13);
  expect(stringifyStorage({ m })).toContain(
    'm: !!opencv-sparse-matrix\n   sizes: [ 5, 6, 7 ]\n   dt: u\n   data: [ 1, 2, 3, 11, 5, 12, -1, 4, 0, 13, -2, 4, 0, 0, 14 ]',
  );
});

test.each(['yaml', 'xml', 'json'])('gives back sparse matrices from %s', (format) => {
  const all = DEPTHS.map((depth) =>
    SparseMat.from(noise([4, 6], depth + 8, { low: 0, high: 2 }).reshape(2, [2, 3, 4])),
  );
  all.push(new SparseMat([9]).set(3, 0.1).set(8, 1), new SparseMat([2e9, 2e9]));
  const contents = (sparse) => [sparse.shape, sparse.type, [...sparse]];
  expect(parseStorage(stringifyStorage({ all }, { format })).all.map(contents)).toEqual(
    all.map(contents),
  );
});

test.each([
  ['0, 0', 'element 1 of this sparse matrix is cut short'],
  ['0, 0, 1, -5, 0, 0, 0, 0, 0, 0, 1', 'element 2 of this sparse matrix is cut short or malformed'],
  ['0, 2, 1', 'the index [0, 2] lies outside 2×2'],
])('refuses the sparse data [%s]', (data, message) => {
  expect(() =>
    parseStorage(matrix(`sizes: [2, 2], dt: f, data: [${data}]`, 'opencv-sparse-matrix')),
  ).toThrow(message);
});

test('says that a bare matrix needs a name', () => {
  expect(() => stringifyStorage(new Mat([1, 1]))).toThrow(
    'value must be a plain object, which names what it holds',
  );
});
