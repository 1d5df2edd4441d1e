/** Levels that are chosen from a histogram. The device counts, and only the counts come back. */
import { valuesOf } from '@cv/core/internal';
import type * as declared from '@cv/imgproc/kernels/threshold';
import { type DeviceKernel, deviceKernel } from '../../dispatch/device-kernel.js';
import { countValues } from './histogram.js';

/** Otsu (1979): the first level with the greatest variance between the two classes. */
function otsuLevel(counts: readonly number[], total: number): number {
  const mass = counts.reduce((sum, count, level) => sum + level * count, 0);
  let [best, greatest, below, massBelow] = [0, 0, 0, 0];
  for (const [level, count] of counts.entries()) {
    below += count;
    massBelow += level * count;
    const above = total - below;
    if (count === 0 || above === 0) continue;
    const gap = (mass - massBelow) / above - massBelow / below;
    const variance = below * above * gap * gap;
    if (variance > greatest) [best, greatest] = [level, variance];
  }
  return best;
}

/** Zack, Rogers and Latt (1977), with OpenCV's choices as in native/imgproc/threshold/levels.cc. */
function triangleLevel(counts: readonly number[]): number {
  const height = Math.max(...counts);
  const peak = counts.indexOf(height);
  let [low, high] = [0, 255];
  while (low < peak && counts[low] === 0 && counts[low + 1] === 0) low++;
  while (high > peak && counts[high] === 0 && counts[high - 1] === 0) high--;
  const end = peak - low < high - peak ? high : low;
  const inwards = end <= peak ? 1 : -1;
  const length = Math.abs(peak - end);
  let [best, deepest] = [0, -height * (inwards > 0 ? end : 255 - end)];
  for (let step = 1; step <= length; step++) {
    const depth = height * step - length * counts[end + inwards * step];
    if (depth > deepest) [best, deepest] = [step, depth];
  }
  return end + inwards * (best - 1);
}

export const levelKernels: readonly DeviceKernel[] = [
  deviceKernel<typeof declared.otsuLevelKernel>('otsuLevel', {
    operations: ['threshold'],
    run: ([src], gpu) => otsuLevel(valuesOf(countValues(gpu, src)), src.total()),
  }),
  deviceKernel<typeof declared.triangleLevelKernel>('triangleLevel', {
    operations: ['threshold'],
    run: ([src], gpu) => triangleLevel(valuesOf(countValues(gpu, src))),
  }),
];
