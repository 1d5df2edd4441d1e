import { constants, type FileHandle, open } from 'node:fs/promises';
import { readError } from '../capture/source.js';

/** The parts of an MP4 or QuickTime file. A phone may append data that is none of them. */
const BOXES = /^(ftyp|moov|moof|mdat|free|wide|skip|sidx|uuid)$/;
/** A file of more parts is in fragments, of which FFmpeg itself notices a broken one. */
const MOST_PARTS = 64;

/** The length that a part of an AVI or MP4 file states in its head, or 0 if it is none or does not. */
function statedLength(head: Buffer): number {
  // A streamed AVI states -1.
  if (head.toString('latin1', 0, 4) === 'RIFF') return Math.max(head.readInt32LE(4), -8) + 8;
  if (!BOXES.test(head.toString('latin1', 4, 8))) return 0;
  return head.readUInt32BE(0) === 1 ? Number(head.readBigUInt64BE(8)) : head.readUInt32BE(0);
}

/** FFmpeg ends without a word where such a file stops between two frames. */
async function isCutShort(file: FileHandle, bytes: number): Promise<boolean> {
  let end = 0;
  for (let part = 0; part < MOST_PARTS && end < bytes; part++) {
    const length = statedLength((await file.read(Buffer.alloc(16), 0, 16, end)).buffer);
    if (length < 8) break;
    end += length;
  }
  return end > bytes;
}

/** A file's size, and whether its own structure says that it should be longer. */
export async function measure(path: string): Promise<{ bytes: number; isCutShort: boolean }> {
  // Without the second flag, opening a named pipe would wait for a writer.
  const file = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const status = await file.stat();
    if (status.isFile())
      return { bytes: status.size, isCutShort: await isCutShort(file, status.size) };
    throw readError('IO_ERROR', path, status.isDirectory() ? 'it is a folder' : 'it is not a file');
  } finally {
    await file.close();
  }
}
