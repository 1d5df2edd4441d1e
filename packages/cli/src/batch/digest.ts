import { createHash } from 'node:crypto';
import { open, stat } from 'node:fs/promises';
import { fileError } from '@cv/core/internal';

const CHUNK_BYTES = 1 << 20;

export const digestOfText = (text: string): string =>
  createHash('sha256').update(text).digest('hex');

/** The SHA-256 of a file of any size. */
export async function digestOfFile(path: string): Promise<string> {
  try {
    // Opening a pipe could wait for ever.
    const stats = await stat(path);
    if (!stats.isFile()) throw new Error('it is not a regular file');
    const hash = createHash('sha256');
    const chunk = Buffer.allocUnsafe(Math.min(stats.size + 1, CHUNK_BYTES));
    const file = await open(path);
    try {
      for (;;) {
        const { bytesRead } = await file.read(chunk);
        if (bytesRead === 0) return hash.digest('hex');
        hash.update(chunk.subarray(0, bytesRead));
      }
    } finally {
      await file.close();
    }
  } catch (cause) {
    throw fileError('batch', 'read', path, cause);
  }
}
