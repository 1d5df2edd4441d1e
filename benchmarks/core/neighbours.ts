import { type Mat, typeToString } from '@cv/core';
import { extra, photo, viewOf, type Workload, workload } from '../harness/index.js';

/** Gives the first or the second photograph, in the type and layout under test. */
export type Photos = (second?: boolean) => Mat;

/** A workload on photographs of several types. The first is the tuned one. */
export interface Family<Inputs> extends Omit<Workload<Inputs>, 'inputs'> {
  types: readonly number[];
  inputs(photos: Photos): Inputs;
  /** False if the first type is an extra too. */
  counts?: boolean;
}

export const one = (photos: Photos) => ({ a: photos() });
export const two = (photos: Photos) => ({ a: photos(), b: photos(true) });

/** Declares a workload, and beside it the search for cliffs: its other types, and an odd view. */
export function family<Inputs extends object>(name: string, work: Family<Inputs>): void {
  const [tuned, ...others] = work.types;
  const ofType = (type: number) => () => work.inputs((second) => photo(type, { second }));
  (work.counts === false ? extra : workload)(name, {
    memcpy: true,
    ...work,
    inputs: ofType(tuned),
  });

  const { ours } = work;
  for (const type of others) {
    extra(`${name} ${typeToString(type)}`, { ours, inputs: ofType(type), like: name });
  }
  const odd: Photos = (second) => viewOf(photo(tuned, { second, size: [1919, 1079] }));
  extra(`${name} of an odd view`, { ours, inputs: () => work.inputs(odd), like: name });
}
