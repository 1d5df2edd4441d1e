import { readFileSync } from 'node:fs';
import { CV_32F, Mat, RNG, RNG_NORMAL } from '@cv/core';
import { getDataPath } from '@cv/perf';

/** Samples to train on, and others to test on. */
export interface Task {
  samples: Mat;
  labels: Int32Array;
  tests: Mat;
  answers: Int32Array;
}

/** UCI's letter recognition: 16 variables and 26 classes, 16,000 rows to train and 4,000 to test. */
export function letters(): Task {
  const text = readFileSync(getDataPath('opencv/letter-recognition.data'), 'latin1');
  const rows = text
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const values = Float32Array.from(rows.flatMap((row) => row.slice(1).map(Number)));
  const all = Mat.wrap(values, [rows.length, 16]);
  const labels = Int32Array.from(rows, ([letter]) => letter.charCodeAt(0) - 65);
  return {
    samples: all.rowRange(0, 16000),
    labels: labels.subarray(0, 16000),
    tests: all.rowRange(16000, rows.length),
    answers: labels.subarray(16000),
  };
}

const VARIABLES = 28;

/** Normal values, and two classes by a noisy sum of products and waves of all of them. */
export function generated(count: number, seed: number): { samples: Mat; labels: Int32Array } {
  const rng = new RNG(seed);
  const samples = rng.fill(new Mat([count, VARIABLES], CV_32F), RNG_NORMAL, 0, 1);
  const noise = rng.fill(new Mat([count, 1], CV_32F), RNG_NORMAL, 0, 0.5).data;
  const [x, labels] = [samples.data, new Int32Array(count)];
  for (let row = 0; row < count; row++) {
    let score = noise[row];
    for (let term = 1, i = row * VARIABLES; term <= VARIABLES / 4; term++, i += 4) {
      score += (x[i] * (1 + x[i + 1]) + Math.sin(2 * x[i + 2]) + Math.abs(x[i + 3]) - 0.8) / term;
    }
    labels[row] = Number(score > 0);
  }
  return { samples, labels };
}

/** 1,000,000×28, the shape of the usual sample of the Higgs set, and as many rows again to test. */
export function million(): Task {
  const { samples: tests, labels: answers } = generated(1e6, 2);
  return { ...generated(1e6, 1), tests, answers };
}

/** The share of `predictions` that are right. */
export function accuracyOf(predictions: Mat, answers: Int32Array): number {
  const values = predictions.data;
  return (
    answers.reduce((right, answer, i) => right + Number(answer === values[i]), 0) / answers.length
  );
}
