import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { CV_8UC1, CV_8UC3, CV_8UC4, CV_16UC1, CV_16UC3, CV_16UC4, Mat } from '@cv/core';
import { asset, loadAsset, noise, opencv, photo, temporaryFolder } from '@cv/testing';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import {
  IMREAD_ANYCOLOR,
  IMREAD_ANYDEPTH,
  IMREAD_COLOR,
  IMREAD_COLOR_RGB,
  IMREAD_GRAYSCALE,
  IMREAD_IGNORE_ORIENTATION,
  IMREAD_REDUCED_COLOR_2,
  IMREAD_REDUCED_GRAYSCALE_4,
  IMREAD_UNCHANGED,
  imdecode,
  imencode,
  imread,
} from '../index.js';

const savedByOpenCV = (ext, image) => opencv`cv2.imencode(${ext}, ${image})[1].reshape(1, -1)`;

/** An image for sharp to save, whose channels are taken in their own order. */
const raw = ({ data, cols, rows, channels }) =>
  sharp(data, { raw: { width: cols, height: rows, channels } });

describe.for([
  ['.png', [CV_8UC1, CV_8UC3, CV_8UC4, CV_16UC1, CV_16UC3, CV_16UC4]],
  ['.tiff', [CV_8UC1, CV_8UC3, CV_8UC4, CV_16UC1, CV_16UC3, CV_16UC4]],
  ['.bmp', [CV_8UC1, CV_8UC3, CV_8UC4]],
  ['.pnm', [CV_8UC1, CV_8UC3, CV_16UC1, CV_16UC3]],
  ['.webp', [CV_8UC3]],
])('a %s file from OpenCV', ([ext, types]) => {
  test.for(types)('of type %i gives what each flag asks for', async (type) => {
    const image = noise([5, 7], type);
    const file = savedByOpenCV(ext, image);
    const [deep, bgr, rgb, grey] = opencv`
      image = ${image}
      deep = cv2.cvtColor(image, cv2.COLOR_GRAY2BGR) if image.ndim == 2 else image[..., :3]
      bgr = (deep >> 8).astype('uint8') if deep.dtype == 'uint16' else deep
      deep, bgr, bgr[..., ::-1], cv2.cvtColor(bgr, cv2.COLOR_BGR2GRAY)`;
    expect(await imdecode(file, IMREAD_UNCHANGED)).toMatchMat(image);
    expect(await imdecode(file, IMREAD_COLOR)).toMatchMat(bgr);
    expect(await imdecode(file, IMREAD_COLOR | IMREAD_ANYDEPTH)).toMatchMat(deep);
    expect(await imdecode(file, IMREAD_COLOR_RGB)).toMatchMat(rgb);
    expect(await imdecode(file, IMREAD_GRAYSCALE)).toMatchMat(grey);
    expect(await imdecode(file, IMREAD_ANYCOLOR)).toMatchMat(image.channels === 1 ? grey : bgr);
  });
});

test.for([CV_8UC1, CV_8UC3])("a JPEG of type %i has OpenCV's pixels", async (type) => {
  const file = savedByOpenCV('.jpg', photo([21, 35], type));
  expect(await imdecode(file, IMREAD_UNCHANGED)).toMatchMat(opencv`cv2.imdecode(${file}, -1)`);
});

test('reads a palette, and grey with alpha', async () => {
  const rgba = Mat.from(
    [
      [
        [255, 0, 0, 255],
        [0, 0, 255, 255],
        [9, 9, 9, 255],
      ],
    ],
    CV_8UC4,
  );
  for (const file of [raw(rgba).png({ palette: true }), raw(rgba).gif()]) {
    expect(await imdecode(await file.toBuffer(), IMREAD_COLOR_RGB)).toMatchMat(
      Mat.from(
        [
          [
            [255, 0, 0],
            [0, 0, 255],
            [9, 9, 9],
          ],
        ],
        CV_8UC3,
      ),
    );
  }
  const file = await raw(Mat.wrap(Uint8Array.of(7, 0, 200, 99), [1, 2], 2))
    .toColourspace('b-w')
    .png()
    .toBuffer();
  expect((await imdecode(file, IMREAD_UNCHANGED)).toArray()).toEqual([
    [
      [7, 7, 7, 0],
      [200, 200, 200, 99],
    ],
  ]);
  expect((await imdecode(file, IMREAD_GRAYSCALE)).toArray()).toEqual([[7, 200]]);
});

test('reads CMYK through its profile, or as plain inks if it has none', async () => {
  const orange = () =>
    sharp({ create: { width: 8, height: 8, channels: 3, background: '#c87832' } });
  const profiled = await orange()
    .toColourspace('cmyk')
    .withIccProfile('cmyk')
    .jpeg({ quality: 100 })
    .toBuffer();
  const managed = Mat.wrap(await sharp(profiled).raw().toBuffer(), [8, 8], 3);
  expect(await imdecode(profiled, IMREAD_COLOR_RGB)).toMatchMat(managed);
  const bare = await orange().toColourspace('cmyk').jpeg({ quality: 100 }).toBuffer();
  const inks = await sharp(bare).pipelineColourspace('cmyk').toColourspace('cmyk').raw().toBuffer();
  const light = (c) => Math.round(((255 - inks[c]) * (255 - inks[3])) / 255);
  expect((await imdecode(bare)).pixel(0, 0)).toEqual([light(2), light(1), light(0)]);
});

test.for([1, 2, 3, 4, 5, 6, 7, 8])(
  'applies EXIF orientation %i unless told not to',
  async (orientation) => {
    const image = noise([2, 3]);
    const file = await raw(image).withExif({}).withMetadata({ orientation }).png().toBuffer();
    const upright = opencv`
    a = ${image}
    [a, a[:, ::-1], a[::-1, ::-1], a[::-1], a.T, a.T[:, ::-1], a.T[::-1, ::-1], a.T[::-1]][${orientation} - 1]`;
    const path = join(temporaryFolder(), 'turned.png');
    writeFileSync(path, file);
    expect(await imread(path, { flags: IMREAD_GRAYSCALE })).toMatchMat(upright);
    expect(await imdecode(file, IMREAD_GRAYSCALE)).toMatchMat(upright);
    expect(await imdecode(file, IMREAD_IGNORE_ORIENTATION)).toMatchMat(image);
    expect((await imdecode(file, IMREAD_UNCHANGED)).shape).toEqual([2, 3]);
  },
);

test('reduces by averaging, to the sizes that OpenCV gives', async () => {
  const image = photo([21, 35], CV_8UC3);
  const expected = opencv`cv2.resize(${image}[:20, :34], (17, 10), interpolation=cv2.INTER_AREA)`;
  expect(await imdecode(savedByOpenCV('.png', image), IMREAD_REDUCED_COLOR_2)).toMatchMat(
    expected,
    { tolerance: 1 },
  );
  const jpeg = savedByOpenCV('.jpg', image);
  expect((await imdecode(jpeg, IMREAD_REDUCED_GRAYSCALE_4)).shape).toEqual(
    opencv`cv2.imdecode(${jpeg}, 32).shape`,
  );
});

test('takes any path, a file URL, a Blob, an ArrayBuffer and ImageData', async () => {
  const expected = await loadAsset('astronaut.png', 3);
  const bytes = readFileSync(asset('astronaut.png'));
  const path = join(temporaryFolder(), 'фото 写真 100% [1].jpg[page=2]');
  writeFileSync(path, bytes);
  for (const source of [path, pathToFileURL(path), new Blob([bytes])])
    expect(await imread(source)).toMatchMat(expected);
  expect(await imdecode(new Uint8Array(bytes).buffer)).toMatchMat(expected);
  const pixel = await imread({ data: Uint8ClampedArray.of(1, 2, 3, 4), width: 1, height: 1 });
  expect(pixel.pixel(0, 0)).toEqual([3, 2, 1]);
});

test('reads a JPEG with stray bytes between its segments', async () => {
  const file = savedByOpenCV('.jpg', photo([21, 35], CV_8UC3)).data;
  const padded = Buffer.concat([file.subarray(0, 20), Buffer.from([1, 2, 3]), file.subarray(20)]);
  expect(await imdecode(padded)).toMatchMat(await imdecode(file));
});

describe('refuses', () => {
  test('a file that is missing, empty, a folder or no image, by name', async () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, 'empty.png'), '');
    writeFileSync(join(folder, 'page.png'), '<svg xmlns="http://www.w3.org/2000/svg"/>');
    const read = (name) => expect(imread(join(folder, name))).rejects;
    await read('none.png').toThrowCvError('IO_ERROR', 'none.png: no such file or folder');
    await read('').toThrowCvError('IO_ERROR', 'it is a folder');
    await read('empty.png').toThrowCvError('BAD_FILE', 'empty.png: it is empty');
    await read('page.png').toThrowCvError('BAD_FILE', 'page.png: it is not a JPEG, PNG');
  });

  test.for(['.png', '.jpg', '.webp', '.tif', '.bmp', '.ppm'])(
    'a truncated %s file, in one line',
    async (ext) => {
      const { buf } = await imencode(ext, photo([64, 64], CV_8UC3));
      for (const share of [0.02, 0.5, 0.95]) {
        await expect(imdecode(buf.subarray(0, buf.length * share))).rejects.toThrowCvError(
          'BAD_FILE',
          /^imdecode: .*truncated.*$/,
        );
      }
    },
  );

  test.for(['.jpg', '.png', '.tif'])('a %s file that has lost its middle', async (ext) => {
    const { buf } = await imencode(ext, photo([128, 128], CV_8UC3));
    const holed = Buffer.concat([buf.subarray(0, 2000), buf.subarray(-1000)]);
    await expect(imdecode(holed)).rejects.toThrowCvError('BAD_FILE', /damaged|truncated/);
  });

  test.for(['.png', '.jpg', '.bmp', '.pgm'])('a %s file past the pixel limit', async (ext) => {
    const { buf } = await imencode(ext, noise([10, 20]));
    expect((await imdecode(buf, IMREAD_COLOR, { maxPixels: 200 })).total()).toBe(200);
    await expect(imdecode(buf, IMREAD_COLOR, { maxPixels: 199 })).rejects.toThrowCvError(
      'LIMIT_EXCEEDED',
      '20×10 pixels exceed the limit of 199',
    );
  });

  test('a header that claims more than 2^28 pixels', async () => {
    const { buf } = await imencode('.jpg', noise([8, 8]));
    buf.set([0x70, 0, 0x70, 0], Buffer.from(buf).indexOf('ffc0', 'hex') + 5);
    await expect(imdecode(buf)).rejects.toThrowCvError('LIMIT_EXCEEDED', '28672×28672');
  });

  test('arguments of the wrong kind', async () => {
    await expect(imread('a.png', IMREAD_GRAYSCALE)).rejects.toThrowCvError(
      'BAD_ARGUMENT',
      'options must be an object',
    );
    await expect(imread('a.png', { flags: 8 })).rejects.toThrowCvError(
      'BAD_ARGUMENT',
      'flags must be',
    );
    await expect(imdecode('a.png')).rejects.toThrowCvError(
      'BAD_ARGUMENT',
      'buf must be the bytes of a file',
    );
  });
});
