import { CV_32F, SparseMat } from '@cv/core';
import { perfTest } from '@cv/perf';
import { EXTRA, settings } from '../harness/settings.js';

const COUNT = 1_000_000;
const SIDE = 100_000;

/** Scattered over the matrix, and all different. */
const rowOf = (i: number): number => (Math.imul(i, 0x9e3779b1) >>> 0) % SIDE;
const colOf = (i: number): number => (i * 7919) % SIDE;

function filledSparse(): SparseMat {
  const sparse = new SparseMat([SIDE, SIDE], CV_32F);
  for (let i = 0; i < COUNT; i++) sparse.set([rowOf(i), colOf(i)], i);
  return sparse;
}

function filledMap(): Map<string, number> {
  const map = new Map<string, number>();
  for (let i = 0; i < COUNT; i++) map.set(`${rowOf(i)},${colOf(i)}`, i);
  return map;
}

/** Visits the elements in another order than they were stored in. */
function total(valueAt: (row: number, col: number) => number): number {
  let sum = 0;
  for (let i = 0; i < COUNT; i++) {
    const element = (i * 1009) % COUNT;
    sum += valueAt(rowOf(element), colOf(element));
  }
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
