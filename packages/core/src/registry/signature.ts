/** The types of a kernel's arguments and result, read from the words that declare it. */
import type { Mat } from '../mat/mat.js';

/** What each kind of parameter takes. Its C++ type is in native/runtime/kernel.h. */
interface ParameterTypes {
  in: Mat;
  'in?': Mat | null;
  out: Mat;
  'out?': Mat | null;
  inout: Mat;
  'inout?': Mat | null;
  int: number;
  double: number;
  bool: boolean;
  numbers: readonly number[];
}

export interface ResultTypes {
  // biome-ignore lint/suspicious/noConfusingVoidType: it is the return type of `run`
  void: void;
  int: number;
  double: number;
  'int[]': Int32Array;
  'float[]': Float32Array;
  'double[]': Float64Array;
}

/** A kind and a name: `'in src'`, `'double scale'`. A matrix marked `?` may be null. */
export type Parameter = `${keyof ParameterTypes} ${string}`;
export type ResultKind = keyof ResultTypes;

export type ArgumentsOf<Parameters extends readonly Parameter[]> = {
  readonly [I in keyof Parameters]: Parameters[I] extends `${infer Kind extends keyof ParameterTypes} ${string}`
    ? ParameterTypes[Kind]
    : never;
};

/** One argument of a kernel: a matrix, null for an absent one, a number, a flag or a short list. */
export type KernelArgument = ParameterTypes[keyof ParameterTypes];
/** What a kernel gives back beside its outputs: nothing, a number or a list. */
export type KernelResult = ResultTypes[ResultKind];

/** The kind of a parameter, without its name and its `?`. */
export function kindOf(parameter: string): string {
  return parameter.split(/[? ]/, 1)[0];
}

/** The typed array for each kind of list that a kernel can return. */
export const LIST_OF_RESULT: Partial<
  Record<ResultKind, new (buffer: ArrayBuffer) => Int32Array | Float32Array | Float64Array>
> = { 'int[]': Int32Array, 'float[]': Float32Array, 'double[]': Float64Array };
