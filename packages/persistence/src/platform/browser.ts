/** The exports of node.ts, for browsers and other runtimes. */
import { gzipSync } from 'fflate';
import { inflateChunks } from '../files/inflate.js';
import type * as node from './node.js';

export const gzip: typeof node.gzip = (bytes) => gzipSync(bytes, { mtime: 0 });

function crc32(bytes: Uint8Array): number {
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    return crc;
  });
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc;
}

export const gunzip: typeof node.gunzip = (bytes, size, room) => {
  const output = new Uint8Array(room);
  const text = output.subarray(0, size);
  let length = 0;
  inflateChunks(bytes, (chunk) => {
    text.set(chunk, length);
    length += chunk.length;
  });
  // fflate checks nothing, so the last member is checked here.
  const trailer = new DataView(bytes.buffer, bytes.byteOffset + bytes.length - 8, 8);
  const last = text.subarray(Math.max(0, size - trailer.getUint32(4, true)));
  if (length !== size || crc32(last) !== trailer.getInt32(0, true))
    throw new Error('incorrect data check');
  return output;
};
