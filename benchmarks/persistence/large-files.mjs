// Prints the time and the peak memory of readStorage on files of 10 and 100 MB, each in a new process.
// An argument keeps only the kinds whose name holds it.
import { execFileSync } from 'node:child_process';
import { rmSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Mat } from '@cv/core';
import { tempfile } from '@cv/perf';
import { readStorage, stringifyStorage, writeStorage } from '@cv/persistence';
import { peakKibibytes } from '../costs/peak-memory.mjs';

function matrix(Kind, rows, valueAt) {
  const row = Kind.from({ length: 1000 }, (_, i) => valueAt(i));
  const data = new Kind(rows * row.length);
  for (let y = 0; y < rows; y++) data.set(row, y * row.length);
  return Mat.wrap(data, [rows, row.length]);
}

const tree = (_, i) => ({
  internalNodes: [0, -1, i, Math.sin(i)],
  leafValues: [Math.cos(i), 1 / (i + 2)],
});
const floats = (count) => matrix(Float32Array, count, Math.sin);
const trees = (count) => Array(count).fill(Array.from({ length: 50 }, tree));

/** Each makes a value of `count` parts. */
const KINDS = {
  'floats.yml': floats,
  'floats.xml': floats,
  'floats.json': floats,
  'bytes.xml': (count) => matrix(Uint8Array, count, (i) => i),
  'trees.yml': trees,
  'trees.xml': trees,
  'trees.json': trees,
};

function report(name, megabytes) {
  const path = tempfile(`-${name}`);
  const format = name.endsWith('.yml') ? 'yaml' : name.split('.')[1];
  const partBytes = stringifyStorage({ value: KINDS[name](10) }, { format }).length / 10;
  writeStorage(path, { value: KINDS[name](Math.round((megabytes * 1e6) / partBytes)) });
  const { size } = statSync(path);
  const script = fileURLToPath(import.meta.url);
  const { milliseconds, bytes } = JSON.parse(
    execFileSync(process.execPath, [script, '--read', path]),
  );
  rmSync(path);
  const memory = `${(bytes / size).toFixed(1)}× its size in memory`;
  console.log(`${name}, ${(size / 1e6).toFixed(0)} MB: ${milliseconds.toFixed(0)} ms, ${memory}`);
}

const [argument = '', path] = process.argv.slice(2);
if (argument === '--read') {
  const [before, start] = [process.memoryUsage.rss(), performance.now()];
  readStorage(path);
  const milliseconds = performance.now() - start;
  console.log(JSON.stringify({ milliseconds, bytes: peakKibibytes() * 1024 - before }));
} else {
  for (const name of Object.keys(KINDS).filter((kind) => kind.includes(argument))) {
    for (const megabytes of [10, 100]) report(name, megabytes);
  }
}
