/**
 * A classifier's file, laid out as OpenCV 2 did, in little-endian values. Four 32-bit integers give the
 * trees, the length of a signature, the base keypoints and the bits. Each tree then has that length and
 * its depth, two 16-bit pixel numbers for each node, and a signature of floats for each leaf.
 */

import { CV_16UC2, CV_32FC1, CvError, Mat } from '@cv/core';
import { bytesOf } from '@cv/core/internal';
import { Forest } from './forest.js';

export const PATCH_SIZE = 32;
export const MAX_DEPTH = 16;
export const MAX_BITS = 8;

export interface Model {
  readonly forest: Forest;
  /** A signature for each leaf of each tree. */
  readonly table: Mat;
  readonly baseCount: number;
  readonly bits: number;
}

const HEADER_BYTES = 16;
const TREE_HEADER_BYTES = 8;

const treeBytes = (leaves: number, length: number): number =>
  TREE_HEADER_BYTES + 4 * (leaves - 1) + 4 * leaves * length;

export function encodeModel({ forest, table, baseCount, bits }: Model): Uint8Array {
  const { trees, leavesPerTree: leaves } = forest;
  const bytes = new Uint8Array(HEADER_BYTES + trees * treeBytes(leaves, table.cols));
  let end = 0;
  const append = (part: Uint8Array): void => {
    bytes.set(part, end);
    end += part.length;
  };
  const integers = (...values: number[]) => new Uint8Array(Int32Array.from(values).buffer);
  append(integers(trees, table.cols, baseCount, bits));
  for (let tree = 0; tree < trees; tree++) {
    append(integers(table.cols, Math.log2(leaves)));
    append(bytesOf(forest.tests.row(tree).data));
    append(bytesOf(table.rowRange(tree * leaves, (tree + 1) * leaves).data));
  }
  return bytes;
}

/** `name` stands for the bytes in errors. */
export function decodeModel(fn: string, name: string, bytes: Uint8Array): Model {
  const refuse = (reason: string) =>
    new CvError('BAD_FILE', `${fn}: ${name} is not a classifier's file: ${reason}`);
  if (bytes.length < HEADER_BYTES + TREE_HEADER_BYTES) throw refuse('it is too short');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const integerAt = (offset: number): number => view.getInt32(offset, true);
  const [trees, length, baseCount, bits, , depth] = [0, 4, 8, 12, 16, 20].map(integerAt);
  if (
    Math.min(trees, length, depth, bits) < 1 ||
    baseCount < length ||
    depth > MAX_DEPTH ||
    bits > MAX_BITS
  ) {
    throw refuse('its header is out of range');
  }
  const leaves = 2 ** depth;
  const stride = treeBytes(leaves, length);
  const declared = HEADER_BYTES + trees * stride;
  if (declared !== bytes.length)
    throw refuse(`it declares ${declared} bytes, and has ${bytes.length}`);

  const tests = new Mat([trees, leaves - 1], CV_16UC2);
  const table = new Mat([trees * leaves, length], CV_32FC1);
  for (let tree = 0, start = HEADER_BYTES; tree < trees; tree++, start += stride) {
    if (integerAt(start) !== length || integerAt(start + 4) !== depth) {
      throw refuse(`tree ${tree} is of another size`);
    }
    const firstLeaf = start + TREE_HEADER_BYTES + tests.step;
    bytesOf(tests.data).set(
      bytes.subarray(start + TREE_HEADER_BYTES, firstLeaf),
      tree * tests.step,
    );
    bytesOf(table.data).set(bytes.subarray(firstLeaf, start + stride), tree * leaves * table.step);
  }
  if (tests.data.some((pixel) => pixel >= PATCH_SIZE ** 2)) throw refuse('a test is off the patch');
  if (!table.data.every(Number.isFinite)) throw refuse('a signature is not finite');
  return { forest: new Forest(PATCH_SIZE, tests), table, baseCount, bits };
}
