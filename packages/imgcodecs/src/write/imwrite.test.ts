import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CV_8UC1, CV_8UC3, CV_8UC4, CV_16UC1, CV_16UC3, CV_16UC4, CV_32FC1, Mat } from '@cv/core';
import { asView, noise, opencv, photo, temporaryFolder } from '@cv/testing';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import * as codecs from '../index.js';

const { IMREAD_UNCHANGED, imdecode, imencode, imread, imwrite, toImageData } = codecs;
const ALL_TYPES = [CV_8UC1, CV_8UC3, CV_8UC4, CV_16UC1, CV_16UC3, CV_16UC4];

test("the constants have OpenCV's values", () => {
  const constants = Object.fromEntries(
    Object.entries(codecs).filter(([name]) => name.startsWith('IM')),
  );
  expect(constants).toEqual(
    opencv`{name: getattr(cv2, name) for name in ${Object.keys(constants).sort()}}`,
  );
});

describe.for([
  ['.png', ALL_TYPES],
  ['.TIFF', ALL_TYPES],
  ['.webp', [CV_8UC3, CV_8UC4]],
  ['.bmp', [CV_8UC1, CV_8UC3, CV_8UC4]],
  ['.pnm', [CV_8UC1, CV_8UC3, CV_16UC1, CV_16UC3]],
])('%s', ([ext, types]) => {
  test.for(types)('keeps every value of a view of type %i', async (type) => {
    const image = noise([19, 37], type);
    const path = join(temporaryFolder(), `größe 写真${ext}`);
    expect(await imwrite(path, asView(image))).toBe(true);
    expect(await imread(path, { flags: IMREAD_UNCHANGED })).toMatchMat(image);
  });
});

test.for([
  ['.bmp', CV_8UC1, 1],
  ['.bmp', CV_8UC3, 1],
  ['.bmp', CV_8UC4, 1],
  ['.pgm', CV_16UC1, 1],
  ['.pgm', CV_16UC1, 0],
  ['.ppm', CV_8UC3, 1],
  ['.ppm', CV_8UC3, 0],
  ['.pbm', CV_8UC1, 1],
  ['.pbm', CV_8UC1, 0],
])('OpenCV reads our %s of type %i (binary: %i)', async ([ext, type, binary]) => {
  const image =
    ext === '.pbm'
      ? noise([3, 13], type, { high: 2 }).convertTo(-1, { alpha: 255 })
      : noise([3, 13], type);
  const { buf } = await imencode(ext, image, { params: [codecs.IMWRITE_PXM_BINARY, binary] });
  expect(opencv`cv2.imdecode(${Mat.wrap(buf, [1, buf.length])}, -1)`).toMatchMat(image);
  expect(await imdecode(buf, IMREAD_UNCHANGED)).toMatchMat(image);
});

test('a JPEG is as faithful as the one that OpenCV writes', async () => {
  const image = photo([32, 48], CV_8UC3);
  const expected = opencv`cv2.imdecode(cv2.imencode('.jpg', ${image})[1], 1)`;
  expect(await imdecode((await imencode('.jpg', image)).buf)).toMatchMat(expected, {
    tolerance: 3,
    outliers: 0.01,
  });
});

test('params change the file', async () => {
  const image = photo([96, 96], CV_8UC3);
  const encoded = async (ext, ...params) => (await imencode(ext, image, { params })).buf;
  for (const [ext, flag, smaller, larger] of [
    ['.jpg', codecs.IMWRITE_JPEG_QUALITY, 30, 90],
    ['.jpg', codecs.IMWRITE_JPEG_OPTIMIZE, 1, 0],
    [
      '.jpg',
      codecs.IMWRITE_JPEG_SAMPLING_FACTOR,
      codecs.IMWRITE_JPEG_SAMPLING_FACTOR_420,
      codecs.IMWRITE_JPEG_SAMPLING_FACTOR_444,
    ],
    ['.png', codecs.IMWRITE_PNG_COMPRESSION, 9, 0],
    ['.webp', codecs.IMWRITE_WEBP_QUALITY, 50, 101],
    [
      '.tif',
      codecs.IMWRITE_TIFF_COMPRESSION,
      codecs.IMWRITE_TIFF_COMPRESSION_ADOBE_DEFLATE,
      codecs.IMWRITE_TIFF_COMPRESSION_NONE,
    ],
  ]) {
    expect((await encoded(ext, flag, smaller)).length).toBeLessThan(
      (await encoded(ext, flag, larger)).length,
    );
  }
  expect(
    (await sharp(await encoded('.jpg', codecs.IMWRITE_JPEG_PROGRESSIVE, 1)).metadata())
      .isProgressive,
  ).toBe(true);
});

test('saves the pixels as they were at the call', async () => {
  const image = noise([4, 4]);
  const [before, pending] = [image.clone(), imencode('.png', image)];
  image.setTo(0);
  expect(await imdecode((await pending).buf, IMREAD_UNCHANGED)).toMatchMat(before);
});

test('a failure names its cause and leaves the old file whole', async () => {
  const folder = temporaryFolder();
  const path = join(folder, 'a.jpg');
  await imwrite(path, noise([4, 4]));
  const before = readFileSync(path);
  const write = (...args) => expect(imwrite(...args)).rejects;
  await write(path, noise([4, 4], CV_16UC1)).toThrowCvError(
    'BAD_TYPE',
    'img, for .jpg, must be of depth CV_8U',
  );
  await write(path, new Mat()).toThrowCvError('BAD_SIZE', 'non-empty');
  await write(path, noise([1, 70000])).toThrowCvError(
    'UNSUPPORTED',
    'too large for the JPEG format',
  );
  await write(path, noise([4, 4]), { params: [1, 101] }).toThrowCvError(
    'BAD_ARGUMENT',
    'IMWRITE_JPEG_QUALITY must be an integer from 0 to 100',
  );
  await write(path, noise([4, 4]), { params: [1] }).toThrowCvError(
    'BAD_ARGUMENT',
    'each followed by its value',
  );
  await write(join(folder, 'a.xyz'), noise([4, 4])).toThrowCvError(
    'BAD_ARGUMENT',
    'the extension of filename must be .png,',
  );
  await write(join(folder, 'no/a.png'), noise([4, 4])).toThrowCvError(
    'IO_ERROR',
    'no such file or folder',
  );
  expect(readdirSync(folder)).toEqual(['a.jpg']);
  expect(readFileSync(path)).toEqual(before);
});

test.for([
  [[[7]], CV_8UC1, [7, 7, 7, 255]],
  [[[[1, 2, 3]]], CV_8UC3, [3, 2, 1, 255]],
  [[[[0x1ff, 0x200, 0xffff, 0x400]]], CV_16UC4, [255, 2, 1, 4]],
  [[[0.2]], CV_32FC1, [51, 51, 51, 255]],
])('toImageData makes RGBA of %j', ([values, type, rgba]) => {
  expect(toImageData(Mat.from(values, type))).toMatchObject({
    width: 1,
    height: 1,
    data: Uint8ClampedArray.from(rgba),
  });
});

test('ImageData is saved in its own colours', async () => {
  const image = noise([3, 5], CV_8UC4);
  expect(
    await imdecode((await imencode('.png', toImageData(image))).buf, IMREAD_UNCHANGED),
  ).toMatchMat(image);
});
