import { CV_8UC1, CV_8UC3, CV_8UC4, CV_16UC3 } from '@cv/core';
import { IMREAD_COLOR, IMREAD_UNCHANGED, imdecode, imencode } from '@cv/imgcodecs';
import { noise, photo } from '@cv/testing';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { bundlers, hasBrowser, open } from './harness.js';

const saved = async (ext, image) => (await imencode(ext, image)).buf;
const inNode = async (file, flags) => (await imdecode(Uint8Array.from(file), flags)).toArray();

test.runIf(hasBrowser)("the browser's codecs give what Node's do", async () => {
  const { tab } = await open(await bundlers.esbuild('codecs.js'));
  const call = (name, ...args) =>
    tab.evaluate(([key, list]) => globalThis.codecs[key](...list), [name, args]);
  const colour = photo([9, 14], CV_8UC3);
  const png = await saved('.png', colour);
  const translucent = await saved('.png', noise([9, 14], CV_8UC4));
  const jpeg = await saved('.jpg', colour);

  for (const file of [
    png,
    jpeg,
    await saved('.png', photo([9, 14], CV_8UC1)),
    await saved('.webp', colour),
    await sharp(png).withMetadata({ orientation: 6 }).jpeg().toBuffer(),
    await sharp(png).withMetadata({ orientation: 3 }).png().toBuffer(),
    translucent,
  ]) {
    for (const flags of [IMREAD_COLOR, IMREAD_UNCHANGED]) {
      expect(await call('decode', [...file], flags)).toEqual(await inNode(file, flags));
    }
  }
  const rewritten = await call('encode', '.png', [...translucent]);
  expect(await inNode(rewritten, IMREAD_UNCHANGED)).toEqual(
    await inNode(translucent, IMREAD_UNCHANGED),
  );
  expect(await call('throughCanvas', [...png])).toEqual([colour.toArray(), colour.toArray()]);

  const deep = await saved('.png', noise([2, 2], CV_16UC3));
  expect(await call('decode', [...deep], IMREAD_UNCHANGED)).toMatch(/^UNSUPPORTED .*8 bits/);
  expect(await call('decode', [...jpeg.subarray(0, -20)])).toMatch(/^BAD_FILE .*truncated/);
  expect(await call('encode', '.tif', [...png])).toMatch(/^UNSUPPORTED .*does not write/);
  expect(await call('read', 'none.png')).toMatch(/^IO_ERROR .*none.png: the server answered 404/);
});
