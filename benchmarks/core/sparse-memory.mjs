// Prints what a million elements of a SparseMat add to the peak memory of the process.
import { CV_64F, SparseMat } from '@cv/core';
import { peakKibibytes } from '../costs/peak-memory.mjs';

const before = process.memoryUsage.rss();
const sparse = new SparseMat([1000, 1000, 1000], CV_64F);
for (let i = 0; i < 1_000_000; i++) sparse.set([i % 1000, (i * 7) % 1000, Math.floor(i / 1000)], i);
const peak = peakKibibytes() * 1024 - before;
console.log(`${sparse}: ${(peak / 1e6).toFixed(0)} MB at the peak`);
