import { Gunzip } from 'fflate';

/** Deflate packs at most 1032 to 1, so this many bytes unpack to at most 4 MB. */
const SLICE = 4096;

/** Unpacks gzip a little at a time. `take` gets each chunk, and how much input has been used. */
export function inflateChunks(
  bytes: Uint8Array,
  take: (chunk: Uint8Array, used: number) => void,
): void {
  let used = 0;
  const stream = new Gunzip((chunk) => take(chunk, used));
  while (used < bytes.length) {
    const slice = bytes.subarray(used, used + SLICE);
    used += slice.length;
    stream.push(slice, used === bytes.length);
  }
}
