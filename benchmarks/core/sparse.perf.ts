import { CV_32F, RNG, SparseMat } from '@cv/core';
import { perfTest } from '@cv/perf';
import { EXTRA, settings } from '../harness/settings.js';

const COUNT = 1_000_000;
const SIDE = 100_000;

/** `COUNT` places, scattered over the matrix. */
function scattered(): [rows: Int32Array, cols: Int32Array] {
  const rng = new RNG(1);
  const side = () => Int32Array.from({ length: COUNT }, () => rng.next() % SIDE);
  return [side(), side()];
}

const [rows, cols] = settings.extras ? scattered() : [new Int32Array(), new Int32Array()];
const [shuffledRows, shuffledCols] = [rows, cols].map((list) =>
  list.map((_, i) => list[(i * 1009) % COUNT]),
);

function filledSparse(): SparseMat {
  const sparse = new SparseMat([SIDE, SIDE], CV_32F);
  for (let i = 0; i < COUNT; i++) sparse.set([rows[i], cols[i]], i);
  return sparse;
}

function filledMap(): Map<string, number> {
  const map = new Map<string, number>();
  for (let i = 0; i < COUNT; i++) map.set(`${rows[i]},${cols[i]}`, i);
  return map;
}

/** Visits the elements in another order than they were stored in. */
function total(valueAt: (row: number, col: number) => number): number {
  let sum = 0;
  for (let i = 0; i < COUNT; i++) sum += valueAt(shuffledRows[i], shuffledCols[i]);
  return sum;
}

// OpenCV's bindings have no SparseMat, so the peer is what JavaScript programs use in its place.
if (settings.extras) {
  perfTest('SparseMat set, a million', [EXTRA], async (t) => {
    t.peer('Map with string keys', filledMap);
    await t.cycle(filledSparse);
    t.sanityCheckNothing();
  });

  perfTest('SparseMat get, a million', [EXTRA], async (t) => {
    const [sparse, map] = [filledSparse(), filledMap()];
    const fromMap = () => total((row, col) => map.get(`${row},${col}`) ?? 0);
    t.peer('Map with string keys', fromMap);
    const sum = await t.cycle(() => total((row, col) => sparse.get([row, col])));
    if (sum !== fromMap()) throw new Error('the values differ');
    t.sanityCheckNothing();
  });
}
