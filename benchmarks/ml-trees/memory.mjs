// Prints the peak memory of training GBTrees on 1,000,000×28, beside the size of that matrix.
import { GBTrees, ROW_SAMPLE } from '@cv/ml';
import { register } from 'tsx/esm/api';
import { peakKibibytes } from '../costs/peak-memory.mjs';

register();
const { generated } = await import('./data.ts');

const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;
const idle = 1024 * peakKibibytes();
const { samples, labels } = generated(1e6, 1);
new GBTrees({ weakCount: 30, maxDepth: 8 }).train(samples, ROW_SAMPLE, labels);
const [peak, matrix] = [1024 * peakKibibytes(), samples.data.byteLength];
console.log(`the training matrix: ${megabytes(matrix)}`);
console.log(`the process before it: ${megabytes(idle)}`);
console.log(
  `the process at its peak: ${megabytes(peak)}, ${(peak / matrix).toFixed(2)}× the matrix`,
);
