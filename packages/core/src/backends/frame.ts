/** Writes a call's arguments as the frame of doubles that native/runtime/call.h reads. */
import { CvError } from '../errors/cv-error.js';
import { product } from '../mat/layout.js';
import type { Mat } from '../mat/mat.js';
import type { KernelInfo } from '../registry/backend.js';
import { type KernelArgument, kindOf } from '../registry/signature.js';

/** Doubles in a frame. */
export const FRAME_LENGTH = 4096;
/** Where the fields of a matrix that a backend fills in lie, from the start of its header. */
export const STEP = 3;
export const REGION = 4;
export const OFFSET = 5;
const HEADER_LENGTH = 6;

/** What a kernel does with an argument: bits for a matrix, and 0 for a value. */
export const READS = 1;
export const WRITES = 2;
const ACCESS: Readonly<Record<string, number>> = { in: READS, out: WRITES, inout: READS | WRITES };

export function accessesOf(kernel: KernelInfo): number[] {
  return kernel.parameters.map((parameter) => ACCESS[kindOf(parameter)] ?? 0);
}

/** Decides where a kernel finds a matrix that is not empty, and completes its header. */
export interface Placer {
  place(mat: Mat, access: number, header: number): void;
}

/** Returns the number of doubles written. A matrix's step and offset start out as its own. */
export function writeFrame(
  frame: Float64Array,
  accesses: readonly number[],
  args: readonly KernelArgument[],
  placer: Placer,
): number {
  let end = 0;
  for (let i = 0; i < accesses.length; i++) {
    const value = args[i];
    if (accesses[i] !== 0) {
      writeMatrix(frame, end, value as Mat | null, accesses[i], placer);
      end += HEADER_LENGTH;
    } else if (typeof value === 'object') {
      const list = value as readonly number[];
      frame[end++] = list.length;
      for (let j = 0; j < list.length; j++) frame[end++] = list[j];
    } else {
      frame[end++] = Number(value);
    }
  }
  if (end > FRAME_LENGTH) throw new Error('too many numbers for one call');
  return end;
}

function writeMatrix(
  frame: Float64Array,
  at: number,
  mat: Mat | null,
  access: number,
  placer: Placer,
): void {
  if (mat === null) {
    for (let i = 0; i < HEADER_LENGTH; i++) frame[at + i] = 0;
    return;
  }
  const { shape } = mat;
  const rows = shape.length === 2 ? shape[0] : product(shape.slice(0, -1));
  const cols = shape[shape.length - 1];
  frame[at] = rows;
  frame[at + 1] = cols;
  frame[at + 2] = mat.type;
  frame[at + STEP] = mat.steps[shape.length - 2];
  frame[at + REGION] = 0;
  frame[at + OFFSET] = mat.offset;
  if (rows > 0 && cols > 0) placer.place(mat, access, at);
}

/** Whether the rows of the last dimension lie one step apart, as a kernel takes them to. */
export function hasEvenRows({ shape, steps }: Mat): boolean {
  for (let i = 0; i < shape.length - 2; i++) {
    if (steps[i] !== steps[i + 1] * shape[i + 1]) return false;
  }
  return true;
}

/** Turns what a binding threw into the error that users see. */
export function kernelError(kernel: KernelInfo, cause: unknown): CvError {
  if (cause instanceof CvError) return cause;
  const reason = cause instanceof Error ? cause.message : String(cause);
  const code = reason === 'out of memory' ? 'OUT_OF_MEMORY' : 'KERNEL_FAILED';
  return new CvError(code, `${kernel.name}: ${reason}`, { cause });
}
