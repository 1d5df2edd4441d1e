/** The points that ORB compares. Its seeds and order of draws are OpenCV's, so the points are too. */
import { Mat, RNG } from '@cv/core';
import { LEARNED_PATTERN } from './learned-pattern.js';

const LEARNED_PATCH_SIZE = 31;
const POOL_SIZE = 512;
/** Groups of three or four points take two bits each, of 256. */
const WIDE_GROUPS = 128;

type Offset = readonly [x: number, y: number];

function poolFor(patchSize: number): Offset[] {
  if (patchSize === LEARNED_PATCH_SIZE) {
    return Array.from({ length: POOL_SIZE }, (_, i) => [
      LEARNED_PATTERN[2 * i],
      LEARNED_PATTERN[2 * i + 1],
    ]);
  }
  const rng = new RNG(0x34985739);
  const radius = patchSize >> 1;
  const coordinate = (): number => (rng.next() % (2 * radius + 1)) - radius;
  return Array.from({ length: POOL_SIZE }, () => [coordinate(), coordinate()]);
}

function groupsOf(pool: readonly Offset[], groupSize: number): Offset[][] {
  if (groupSize === 2)
    return Array.from({ length: POOL_SIZE / 2 }, (_, i) => pool.slice(2 * i, 2 * i + 2));
  const rng = new RNG(0x12345678);
  return Array.from({ length: WIDE_GROUPS }, () => {
    const group: Offset[] = [];
    while (group.length < groupSize) {
      const point = pool[rng.next() % POOL_SIZE];
      if (!group.some(([x, y]) => x === point[0] && y === point[1])) group.push(point);
    }
    return group;
  });
}

/** A row of x and a row of y: the first member of every group, then the second, and so on. */
export function samplingPattern(patchSize: number, groupSize: number): Mat {
  const groups = groupsOf(poolFor(patchSize), groupSize);
  const count = groups.length * groupSize;
  const values = new Float32Array(2 * count);
  groups.forEach((group, i) => {
    group.forEach(([x, y], member) => {
      values[member * groups.length + i] = x;
      values[count + member * groups.length + i] = y;
    });
  });
  return Mat.wrap(values, [2, count]);
}
