// OpenCV's answers, recorded beside each test file by `pnpm reference`, so tests need no Python.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { brotliCompressSync, brotliDecompressSync } from 'node:zlib';
import { expect } from 'vitest';
import { Mat } from '../../packages/core/src/index.js';
import { ARRAY_OF_DEPTH } from '../../packages/core/src/internal.js';
import { askPython } from '../reference/session.mjs';
import { packed } from './inputs.js';

const isRecording = Boolean(process.env.CV_RECORD_WITH);
/** By file: the answer, as JSON, to each question's hash. */
const recordings = new Map();

function encode(_, value) {
  if (typeof value === 'number' && !Number.isFinite(value)) return { $number: String(value) };
  if (!(value instanceof Mat)) return value;
  const { buffer, byteOffset, byteLength } = packed(value);
  const bytes = Buffer.from(buffer, byteOffset, byteLength).toString('base64');
  return { $mat: bytes, depth: value.depth, shape: value.shape, channels: value.channels };
}

function decode(_, value) {
  if (value?.$number !== undefined) return Number(value.$number);
  if (value?.$mat === undefined) return value;
  const { buffer } = new Uint8Array(Buffer.from(value.$mat, 'base64'));
  return Mat.wrap(new ARRAY_OF_DEPTH[value.depth](buffer), value.shape, value.channels);
}

/**
 * Evaluates Python with `cv2` and `np` in scope, and gives the value of its last line:
 *
 *     opencv`cv2.resize(${image}, ${[64, 48]}, interpolation=${INTER_AREA})`
 *
 * Mats become arrays and back, lists become tuples, and keypoints and matches become plain objects.
 * The values put in must be the same on every backend.
 */
export function opencv(strings, ...values) {
  const code = strings.reduce((text, part, i) => `${text}_${i - 1}${part}`);
  const question = JSON.stringify({ code, values }, encode);
  const key = createHash('sha256').update(question).digest('base64url').slice(0, 12);
  const path = expect.getState().testPath.replace(/\.test\.ts$/, '.opencv');
  if (!recordings.has(path)) {
    const stored = !isRecording && existsSync(path);
    recordings.set(path, stored ? JSON.parse(brotliDecompressSync(readFileSync(path))) : {});
  }
  const answers = recordings.get(path);
  if (isRecording) answers[key] ??= askPython(question);
  if (!answers[key])
    throw new Error(
      `OpenCV's answer is not recorded; run \`pnpm reference\` on this file: ${code}`,
    );
  return JSON.parse(answers[key], decode);
}

export function saveRecordings() {
  if (!isRecording) return;
  for (const [path, answers] of recordings)
    writeFileSync(path, brotliCompressSync(JSON.stringify(answers)));
  recordings.clear();
}
