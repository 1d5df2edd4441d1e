/** Timing a call here, and asking OpenCV for the same, for the scripts that print tables. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { CV_8U, Mat } from '@cv/core';
import { pythonWithOpenCV } from '../../tools/reference/python.mjs';

/** The result and the time of the quickest of some runs. */
export function fastest<T>(runs: number, call: () => T): { result: T; milliseconds: number } {
  const start = performance.now();
  const result = call();
  const milliseconds = performance.now() - start;
  if (runs <= 1) return { result, milliseconds };
  const others = fastest(runs - 1, call);
  return others.milliseconds < milliseconds ? others : { result, milliseconds };
}

/** Runs a function of `opencv_side.py` under OpenCV 4.13, on one thread. */
export function askOpenCV<T>(name: string, ...values: unknown[]): T {
  const script = fileURLToPath(new URL('opencv_side.py', import.meta.url));
  const input = JSON.stringify(values);
  const options = { input, encoding: 'utf8', maxBuffer: 2 ** 30 } as const;
  return JSON.parse(execFileSync(pythonWithOpenCV('4.13'), [script, name], options));
}

export const tableRow = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;

/** A matrix of whole numbers up to 255, as it passes to and from Python. */
export interface Packed {
  bytes: string;
  shape: readonly number[];
}

export function pack(mat: Mat): Packed {
  return {
    bytes: Buffer.from(mat.convertTo(CV_8U).data as Uint8Array).toString('base64'),
    shape: mat.shape,
  };
}

export function unpack({ bytes, shape }: Packed): Mat {
  return Mat.wrap(new Uint8Array(Buffer.from(bytes, 'base64')), shape);
}
