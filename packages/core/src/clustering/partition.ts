import { argumentError } from '../errors/arguments.js';
import { describe } from '../errors/describe.js';
import { Mat } from '../mat/mat.js';

/** What {@link partition} returns. */
export interface Partition {
  /** The number of classes. */
  count: number;
  /** A CV_32S column: the class of each item. Classes are numbered in the order of their first items. */
  labels: Mat;
}

/**
 * Splits `items` into classes, such that a chain of pairs for which `predicate` holds, in either
 * order, joins any two of a class. It may ask about every pair, so time grows with the square of
 * their number.
 */
export function partition<T>(items: ArrayLike<T>, predicate: (a: T, b: T) => boolean): Partition {
  const fn = 'partition';
  if (typeof items !== 'object' || !Number.isInteger(items?.length)) {
    throw argumentError(fn, 'items', 'a list', describe(items));
  }
  if (typeof predicate !== 'function')
    throw argumentError(fn, 'predicate', 'a function', describe(predicate));

  const labels = new Int32Array(items.length);
  // The items before `reached` have their class; those from `asked` on have yet to draw others in.
  const order = labels.map((_, i) => i);
  let count = 0;
  for (let asked = 0, reached = 0; asked < order.length; asked++) {
    if (asked === reached) labels[order[reached++]] = count++;
    const member = items[order[asked]];
    const outside = order.slice(reached);
    let left = 0;
    for (const i of outside) {
      if (predicate(member, items[i]) || predicate(items[i], member)) {
        labels[i] = count - 1;
        order[reached++] = i;
      } else {
        outside[left++] = i;
      }
    }
    order.set(outside.subarray(0, left), reached);
  }
  return { count, labels: Mat.wrap(labels, [labels.length, 1]) };
}
