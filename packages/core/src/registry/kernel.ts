import type { WasmTopic } from '@cv/wasm';
import { nativeBackend } from '../backends/native.js';
import { CvError } from '../errors/cv-error.js';
import { enqueueKernel, type StreamOptions } from '../stream/stream.js';
import type { Backend, KernelImplementation, KernelInfo } from './backend.js';
import { listeners, report } from './listeners.js';
import { backends } from './registry.js';
import type {
  ArgumentsOf,
  KernelArgument,
  KernelResult,
  Parameter,
  ResultKind,
  ResultTypes,
} from './signature.js';

/** A backend that has a kernel, and its implementation. */
export interface Binding {
  readonly backend: Backend;
  readonly implementation: KernelImplementation;
}

/** A typed handle on an inner loop, which the best backend that accepts each call runs. */
export class Kernel<Arguments = never, Result = KernelResult, Name extends string = string>
  implements KernelInfo
{
  #backends: readonly Backend[] = [];
  /** By backend: undefined until it has been asked, null if it lacks this kernel. */
  #bindings: (Binding | null | undefined)[] = [];

  constructor(
    readonly topic: WasmTopic,
    readonly name: Name,
    readonly parameters: readonly Parameter[],
    readonly result: ResultKind,
  ) {}

  /** Runs it now or, if it returns nothing and `options` has a stream, in that stream's turn. */
  run(args: Arguments, options?: StreamOptions): Result {
    const list = args as readonly KernelArgument[];
    if (options?.stream && this.result === 'void') {
      return enqueueKernel(options.stream, this as Kernel, list) as Result;
    }
    return this.runOn(this.choose(list), list) as Result;
  }

  /** The first backend that takes this call. Later ones are not even loaded. */
  choose(args: readonly KernelArgument[]): Binding {
    const available = backends();
    if (available !== this.#backends) {
      this.#backends = available;
      this.#bindings = [];
    }
    for (let i = 0; i < available.length; i++) {
      if (this.#bindings[i] === undefined) {
        const implementation = available[i].bind(this);
        this.#bindings[i] = implementation ? { backend: available[i], implementation } : null;
      }
      const binding = this.#bindings[i];
      if (binding && binding.implementation.accepts?.(args) !== false) return binding;
    }
    throw noBackend(this.name, available);
  }

  runOn({ backend, implementation }: Binding, args: readonly KernelArgument[]): KernelResult {
    if (listeners.size === 0) return implementation.run(args);
    const start = performance.now();
    const result = implementation.run(args);
    report({ kernel: this.name, backend: backend.name, milliseconds: performance.now() - start });
    return result;
  }
}

function noBackend(kernel: string, asked: readonly Backend[]): CvError {
  const native = nativeBackend();
  const names = asked.map(({ name }) => name).join(', ');
  const hint = typeof native === 'string' ? `; ${native}` : '';
  return new CvError(
    'NO_BACKEND',
    `${kernel}: no backend has this kernel (asked: ${names})${hint}`,
  );
}

/**
 * Declares the C++ kernel `name` of a topic folder. The parameters repeat its C++ signature, which
 * is checked when a backend binds it, and give `run` its types.
 *
 * ```ts
 * const thresholdKernel = defineKernel(imgprocThreshold, 'threshold', ['in src', 'out dst', 'double level']);
 * ```
 */
export function defineKernel<
  Name extends string,
  const Parameters extends readonly Parameter[],
  Result extends ResultKind = 'void',
>(
  topic: WasmTopic,
  name: Name,
  parameters: Parameters,
  result?: Result,
): Kernel<ArgumentsOf<Parameters>, ResultTypes[Result], Name> {
  return new Kernel(topic, name, parameters, result ?? 'void');
}
