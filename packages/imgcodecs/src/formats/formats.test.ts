import { CV_8UC3, CV_8UC4, CvError, Mat } from '@cv/core';
import { noise, opencv, random } from '@cv/testing';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { IMREAD_COLOR, IMREAD_UNCHANGED, imdecode } from '../index.js';
import { outlineOf } from './outline.js';

const read = async (file, flags = IMREAD_UNCHANGED) =>
  (await imdecode(Buffer.from(file, 'latin1'), flags)).toArray();

function bmp({ size = 40, width = 5, height = 2, bits, compression = 0, extra = [], body }) {
  const header = Buffer.alloc(14 + size);
  header.write('BM');
  header.writeUInt32LE(header.length + extra.length, 10);
  const words =
    size === 12
      ? [size, width | (height << 16), 1 | (bits << 16)]
      : [size, width, height, 1 | (bits << 16), compression];
  for (const [i, word] of words.entries()) header.writeInt32LE(word, 14 + 4 * i);
  return Buffer.concat([header, Buffer.from(extra), Buffer.from(body)]);
}

const bytes = (count, seed) => [...noise([1, count], 0, { seed }).data];
const masks = (...words) => [...new Uint8Array(Uint32Array.from(words).buffer)];

const BITMAPS = {
  '1 bit': bmp({ bits: 1, extra: bytes(8, 1), body: bytes(8, 2) }),
  '4 bits': bmp({ bits: 4, extra: bytes(64, 1), body: bytes(8, 2) }),
  '8 bits': bmp({ bits: 8, extra: bytes(1024, 1), body: bytes(16, 2) }),
  'OS/2': bmp({ size: 12, bits: 4, extra: bytes(48, 1), body: bytes(8, 2) }),
  'top down': bmp({ bits: 24, height: -2, body: bytes(32, 2) }),
  '32 bits': bmp({ bits: 32, body: bytes(40, 2) }),
  'runs of 8 bits': bmp({
    bits: 8,
    compression: 1,
    extra: bytes(1024, 1),
    body: [2, 9, 0, 3, 1, 2, 3, 0, 0, 0, 0, 2, 1, 0, 2, 7, 0, 1],
  }),
  'runs of 4 bits': bmp({
    bits: 4,
    compression: 2,
    extra: bytes(64, 1),
    body: [5, 0x9a, 0, 0, 0, 5, 0x12, 0x34, 0x50, 0, 0, 1],
  }),
};

describe('BMP', () => {
  test.for(Object.keys(BITMAPS))('%s reads as in OpenCV', async (name) => {
    const file = Mat.wrap(new Uint8Array(BITMAPS[name]), [1, BITMAPS[name].length]);
    expect(await imdecode(file, IMREAD_COLOR)).toMatchMat(opencv`cv2.imdecode(${file}, 1)`);
  });

  test('stretches masked channels to 255', async () => {
    const pixels = { width: 2, height: 1, bits: 16, body: [0xff, 0xff, 0x10, 0] };
    const expected = [
      [
        [255, 255, 255],
        [132, 0, 0],
      ],
    ];
    expect(await read(bmp(pixels))).toEqual(expected);
    expect(
      await read(bmp({ ...pixels, compression: 3, extra: masks(0xf800, 0x7e0, 0x1f) })),
    ).toEqual(expected);
    const rgba = { width: 1, height: 1, bits: 32, compression: 6, body: [1, 2, 3, 4] };
    expect(await read(bmp({ ...rgba, extra: masks(0xff000000, 0xff0000, 0xff00, 0xff) }))).toEqual([
      [[2, 3, 4, 1]],
    ]);
  });

  test.for([
    [{ bits: 8, extra: bytes(8, 1), body: new Array(16).fill(2) }, 'colour 2 of a palette of 2'],
    [{ bits: 8, compression: 1, extra: bytes(8, 1), body: [200, 0] }, 'a run leaves its row'],
    [{ bits: 8, compression: 1, extra: bytes(8, 1), body: [2, 0] }, 'truncated'],
    [{ bits: 24, compression: 4, body: [] }, 'compression 4 with 24 bits'],
    [{ bits: 24, width: -5, body: [] }, 'its size is -5×2'],
  ])('refuses a faulty file: %#', async ([fields, message]) => {
    await expect(read(bmp(fields))).rejects.toThrowCvError('BAD_FILE', message);
  });
});

const TEXT = 'P2\n# größe\n3 2\n255\n0 10 20\n30 40 255\n';

describe('PNM', () => {
  const utf16 = Buffer.from(`\ufeff${TEXT}`, 'utf16le');
  test.for(
    Object.entries({
      plain: TEXT,
      CRLF: TEXT.replaceAll('\n', '\r\n'),
      CR: TEXT.replaceAll('\n', '\r'),
      'tabs and no last newline': TEXT.replaceAll(' ', '\t').trim(),
      'comments among the samples': TEXT.replace('20\n', '20# row 1\n\n'),
      'a byte-order mark': Buffer.from(`\ufeff${TEXT}`),
      'a blank first line': `\n${TEXT}`,
      'an end-of-file mark': `${TEXT}\x1a`,
      'UTF-16': utf16,
      'UTF-16, big-endian': Buffer.from(utf16).swap16(),
      binary: 'P5 3 2 255\n\0\n\x14\x1e(\xff',
      'binary after a CRLF header': 'P5\r\n3 2\r\n255\r\n\0\n\x14\x1e(\xff',
    }),
  )('%s gives the same image', async ([, file]) => {
    expect(await read(file)).toEqual([
      [0, 10, 20],
      [30, 40, 255],
    ]);
  });

  test('a first sample that looks like white space is a sample', async () => {
    expect(await read('P5 2 1 255\r\n ')).toEqual([[10, 32]]);
  });

  test('a bitmap needs no spaces, and 1 is black', async () => {
    expect(await read('P1 3 1\n101')).toEqual([[0, 255, 0]]);
  });

  test('stretches shallow samples, and keeps deep ones as they are', async () => {
    expect(await read('P2 2 1 15 1 15')).toEqual([[17, 255]]);
    expect(await read('P2 2 1 1023 4 1023')).toEqual([[4, 1023]]);
    expect(await read('P2 2 1 1023 4 1023', 0)).toEqual([[1, 255]]);
  });

  test.for([
    ['P2\n2 1\n255\n1 256', 'line 4: a sample must be a whole number up to 255, got "256"'],
    ['P2\n2 1\n255\n1,5 2', 'got "1,5"'],
    ['P2\n2 1\n255\n1 -2', 'got "-2"'],
    ['P2\n2 1\n255\n1 2 3', 'the image must end after 2 samples'],
    ['P2\n2 1\n255\n1', 'truncated'],
    ['P2\n9000 9000\n255\n1', 'truncated'],
    ['P2\n2 1\n0\n0 0', 'its maximum value is 0'],
    ['P5 1 1 15 \x10', 'at most 15, got 16'],
  ])('refuses %j', async ([file, message]) => {
    await expect(read(file)).rejects.toThrowCvError('BAD_FILE', message);
  });
});

test('a damaged BMP or PNM file gives an image or a CvError', async () => {
  const next = random(1);
  const files = [
    ...Object.values(BITMAPS),
    Buffer.from(TEXT),
    Buffer.from('P4 9 2 abcd'),
    Buffer.from('P6 1 1 999 \0a\0b\0c'),
  ];
  for (let run = 0; run < 1000; run++) {
    const file = Buffer.from(files[run % files.length]);
    for (let i = 0; i < 2; i++)
      file[Math.floor(next() * Math.min(60, file.length))] = next() ** 3 * 256;
    const kept = next() < 0.3 ? file.subarray(0, next() * file.length) : file;
    const result = await imdecode(kept, IMREAD_UNCHANGED, { maxPixels: 1e4 }).catch(
      (error) => error,
    );
    expect(
      result instanceof Mat || (result instanceof CvError && result.code !== 'KERNEL_FAILED'),
      String(result),
    ).toBe(true);
  }
});

describe('the outline that a browser needs', () => {
  const image = (type) => {
    const { data, channels } = noise([21, 34], type);
    return sharp(data, { raw: { width: 34, height: 21, channels } });
  };

  test.for([
    ['JPEG', 3, () => image(CV_8UC3).jpeg({ progressive: true })],
    ['JPEG', 1, () => image(CV_8UC3).toColourspace('b-w').jpeg()],
    ['PNG', 3, () => image(CV_8UC3).png({ palette: true })],
    ['PNG', 4, () => image(CV_8UC4).png()],
    ['WebP', 3, () => image(CV_8UC3).webp()],
    ['WebP', 4, () => image(CV_8UC4).webp()],
    ['WebP', 4, () => image(CV_8UC4).webp({ lossless: true })],
    ['GIF', 4, () => image(CV_8UC4).gif()],
    ['AVIF', 4, () => image(CV_8UC4).avif({ effort: 0 })],
  ])(
    'of a %s with %i channels has its size, and notices truncation',
    async ([format, channels, make]) => {
      const file = await make().toBuffer();
      expect(outlineOf(file, format)).toMatchObject({
        width: 34,
        height: 21,
        channels,
        isDeep: false,
      });
      for (const lost of [2, 30, file.length >> 1])
        expect(outlineOf(file.subarray(0, -lost), format)).toBeUndefined();
    },
  );

  test.for(['JPEG', 'PNG'])('finds the EXIF block of a %s', async (format) => {
    const file = await image(CV_8UC3)
      .withMetadata({ orientation: 6 })
      .toFormat(format.toLowerCase())
      .toBuffer();
    const [start, end] = outlineOf(file, format).exif;
    const stripped = Buffer.concat([file.subarray(0, start), file.subarray(end)]);
    expect([(await imdecode(file)).shape, (await imdecode(stripped)).shape]).toEqual([
      [34, 21],
      [21, 34],
    ]);
  });
});
