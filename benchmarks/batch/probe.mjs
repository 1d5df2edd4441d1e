// Loaded before the command, to print its peak memory in kibibytes as its last line.
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { peakKibibytes } from '../costs/peak-memory.mjs';

if (isMainThread) process.on('exit', () => writeSync(1, `${peakKibibytes()}\n`));
