import type { StreamOptions } from '@cv/core';
import { allocate, type Scope, withScope } from '@cv/core/internal';

/**
 * Runs an operation of several kernels. On a stream they run after it has returned, so its working
 * matrices cannot come from a scope.
 */
export function inSteps<T>(fn: string, { stream }: StreamOptions, body: (scope: Scope) => T): T {
  if (!stream) return withScope(fn, body);
  return body({ temporary: (shape, type) => allocate(fn, shape, type), keep: (mat) => mat });
}
