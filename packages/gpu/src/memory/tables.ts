/** Small, read-only data such as a filter's taps, which most programs send again and again. */
import type { Lane } from './lane.js';
import type { Block, Pool } from './pool.js';

/** The most bytes in a table that is remembered. */
export const TABLE_BYTES = 4096;
const MAX_TABLES = 256;

export class Tables {
  /** By their contents, the one that was used last at the end. */
  readonly #blocks = new Map<string, Block>();

  constructor(private readonly pool: Pool) {}

  /** A block that holds `bytes`, and is good until many others have been asked for. */
  holding(bytes: Uint8Array, lane: Lane): Block {
    const key = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
    let block = this.#blocks.get(key);
    if (!block) {
      block = this.pool.take(bytes.length, this);
      lane.upload('uploadTable', bytes, block, [1, bytes.length, bytes.length, bytes.length]);
    }
    this.#blocks.delete(key);
    this.#blocks.set(key, block);
    if (this.#blocks.size > MAX_TABLES) {
      const [[oldestKey, oldest]] = this.#blocks;
      this.#blocks.delete(oldestKey);
      this.pool.give(oldest);
    }
    return block;
  }
}
