/** Node's own zlib, which is several times faster than browser.ts. */
const zlib = () => process.getBuiltinModule('node:zlib');

export function gzip(bytes: Uint8Array): Uint8Array {
  return zlib().gzipSync(bytes, { chunkSize: 256 * 1024 });
}

/** Unpacks `size` bytes into the start of `room` bytes. It throws if there are more, or if they are corrupt. */
export function gunzip(bytes: Uint8Array, size: number, room: number): Uint8Array {
  // One chunk with room to spare, and too large for Node's pool, is returned without a copy.
  const chunkSize = Math.max(room, Buffer.poolSize);
  const { buffer, byteOffset, length } = zlib().gunzipSync(bytes, {
    chunkSize,
    maxOutputLength: Math.max(size, 1),
  });
  if (length !== size) throw new Error('incorrect length');
  if (buffer.byteLength - byteOffset >= room && buffer.byteLength === chunkSize) {
    return new Uint8Array(buffer, byteOffset, room).fill(0, size);
  }
  const copy = new Uint8Array(room);
  copy.set(new Uint8Array(buffer, byteOffset, length));
  return copy;
}
