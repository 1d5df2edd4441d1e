import { type Mat, type StreamOptions, UMat } from '@cv/core';
import { allocate, output, type Scope, withScope } from '@cv/core/internal';

export interface StepOptions extends StreamOptions {
  /** If it is a UMat, the working matrices are of its class, so that each step runs on its device. */
  source?: Mat;
}

/**
 * Runs an operation of several kernels. On a stream they run after it has returned, so its working
 * matrices cannot come from a scope.
 */
export function inSteps<T>(fn: string, options: StepOptions, body: (scope: Scope) => T): T {
  const { stream, source } = options;
  const keep = (mat: Mat) => mat;
  if (!(source instanceof UMat)) {
    if (!stream) return withScope(fn, body);
    return body({ temporary: (shape, type) => allocate(fn, shape, type), keep });
  }
  const made: UMat[] = [];
  const temporary = (shape: readonly number[], type: number): Mat => {
    const mat = output(fn, source, shape, type) as UMat;
    made.push(mat);
    return mat;
  };
  try {
    return body({ temporary, keep });
  } finally {
    if (!stream) for (const mat of made) mat.release();
  }
}
