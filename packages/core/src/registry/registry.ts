/** Which backends exist, and in what order they are asked. */
import { environment } from '#platform';
import { nativeBackend } from '../backends/native.js';
import { wasmBackend } from '../backends/wasm.js';
import { argumentError } from '../errors/arguments.js';
import { CvError } from '../errors/cv-error.js';
import { describe } from '../errors/describe.js';
import { type Backend, requireInterface } from './backend.js';

let registered: readonly Backend[] = [];
let current: readonly Backend[] | undefined;

function builtIn(): Backend[] {
  const forced = environment('CV_BACKEND') || undefined;
  if (forced === 'wasm') return [wasmBackend];
  if (forced !== undefined && forced !== 'native') {
    throw argumentError('@cv/core', 'CV_BACKEND', 'native or wasm', describe(forced));
  }
  const native = nativeBackend();
  if (typeof native !== 'string') return forced ? [native] : [native, wasmBackend];
  if (forced) throw new CvError('NO_BACKEND', `@cv/core: CV_BACKEND is native, but ${native}`);
  return [wasmBackend];
}

/** The backends, best first. The list is a new object whenever it has changed. */
export function backends(): readonly Backend[] {
  current ??= [...registered, ...builtIn()];
  return current;
}

/**
 * Adds a backend, which is asked before those that are already there.
 *
 * @returns A function that removes it again.
 */
export function registerBackend(backend: Backend): () => void {
  if (typeof backend?.name !== 'string' || typeof backend.bind !== 'function') {
    throw argumentError(
      'registerBackend',
      'backend',
      '{ name, kernelInterface, bind }',
      describe(backend),
    );
  }
  requireInterface(`registerBackend: the backend "${backend.name}"`, backend.kernelInterface);
  const replace = (list: readonly Backend[]): void => {
    registered = list;
    current = undefined;
  };
  replace([backend, ...registered]);
  return () => replace(registered.filter((other) => other !== backend));
}
