/** How a kernel of the registry is given an implementation for devices. */
import type { KernelArgument, KernelResult, Mat } from '@cv/core';
import type { Kernel } from '@cv/core/internal';
import type { EntryName } from '../programs/programs.js';
import type { Macros } from '../programs/sources.js';
import type { Grid } from './grid.js';

/** By name: a Mat or null for a matrix, a list for a TABLE, and a number or flag for the rest. */
export type LaunchArguments = Readonly<
  Record<string, Mat | null | ArrayLike<number> | number | boolean>
>;

/** What an implementation works with, for the length of one call. */
export interface Gpu {
  /** Queues a kernel of cuda/kernels/, compiled with `macros`. Its matrices are copied as needed. */
  launch(entry: EntryName, macros: Macros, grid: Grid, args: LaunchArguments): void;
  /** An uninitialised matrix on the device. Reading its `data` waits for it, and downloads it. */
  scratch(shape: readonly [rows: number, cols: number], type: number): Mat;
}

/** Its matrices have two dimensions and are not empty, and no input overlaps an output. */
interface Implementation<Arguments, Result> {
  /** The public functions that it serves, for the table in the docs. */
  readonly operations: readonly string[];
  /** Whether an input may be the very matrix that it writes, which then saves a copy. */
  readonly pointwise?: boolean;
  /** The calls that it leaves to the host: in words, and as a test that reads no matrix's values. */
  readonly declines?: { readonly what: string; when(args: Arguments): boolean };
  run(args: Arguments, gpu: Gpu): Result;
}

export interface DeviceKernel extends Implementation<readonly KernelArgument[], KernelResult> {
  readonly name: string;
}

type AnyKernel = Kernel<never, unknown>;

/**
 * Implements a kernel, whose declaration gives the name and the arguments their types.
 *
 * ```ts
 * deviceKernel<typeof thresholdKernel>('threshold', { operations: ['threshold'], run([src, dst], gpu) { … } });
 * ```
 */
export function deviceKernel<Declared extends AnyKernel>(
  name: Declared['name'],
  implementation: Implementation<Parameters<Declared['run']>[0], ReturnType<Declared['run']>>,
): DeviceKernel {
  return { name, ...implementation } as unknown as DeviceKernel;
}
