import { checkInteger, MAX_INT } from '../errors/arguments.js';

/**
 * The least length from `vecsize` up whose prime factors are only 2, 3 and 5, which {@link dft}
 * transforms quickest; -1 if that needs more than 31 bits.
 */
export function getOptimalDFTSize(vecsize: number): number {
  checkInteger('getOptimalDFTSize', 'vecsize', vecsize, 0);
  let best = Infinity;
  for (let fives = 1; fives < best; fives *= 5) {
    for (let odd = fives; odd < best; odd *= 3) {
      let length = odd;
      while (length < vecsize) length *= 2;
      best = Math.min(best, length);
    }
  }
  return best > MAX_INT ? -1 : best;
}
