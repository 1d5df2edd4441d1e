/** The backend over the Node addon, which works on JavaScript's own memory. */
import type { Addon } from '@cv/native';
import { loadAddon } from '#platform';
import type { Mat } from '../mat/mat.js';
import { hostElements } from '../mat/storage.js';
import {
  type Backend,
  type KernelImplementation,
  type KernelInfo,
  requireInterface,
} from '../registry/backend.js';
import { LIST_OF_RESULT } from '../registry/signature.js';
import { Catalogue } from './catalogue.js';
import { accessesOf, kernelError, WRITES, writeFrame } from './frame.js';
import { NativeArguments } from './native-arguments.js';
import { NativeQueue } from './native-queue.js';

/** The native backend, with the addon that it drives. */
export interface NativeBackend extends Backend {
  readonly addon: Addon;
}

function createBackend(addon: Addon): NativeBackend {
  requireInterface('@cv/native', addon.kernelInterface);
  const catalogue = new Catalogue('@cv/native', addon.kernels);
  const call = new NativeArguments();

  function bind(kernel: KernelInfo): KernelImplementation | undefined {
    const index = catalogue.find(kernel);
    if (index < 0) return undefined;
    const invoke = addon.bind(index);
    const accesses = accessesOf(kernel);
    const List = LIST_OF_RESULT[kernel.result];
    return {
      run(args) {
        // Releasing may run other kernels, so it comes before the shared frame is touched.
        for (let i = 0; i < accesses.length; i++) {
          if (accesses[i] === 0 || args[i] === null) continue;
          hostElements((args[i] as Mat).storage, (accesses[i] & WRITES) !== 0);
        }
        try {
          writeFrame(call.frame, accesses, args, call);
          const result = invoke(...call.regions);
          call.writeBack();
          return List ? new List(result as ArrayBuffer) : (result as number | undefined);
        } catch (cause) {
          throw kernelError(kernel, cause);
        } finally {
          call.reset();
        }
      },
    };
  }

  const openQueue = () => new NativeQueue(addon, catalogue);
  return { name: 'native', kernelInterface: addon.kernelInterface, addon, bind, openQueue };
}

let loaded: NativeBackend | string | undefined;

/** The native backend, or the reason why there is none. */
export function nativeBackend(): NativeBackend | string {
  if (loaded === undefined) {
    const addon = loadAddon();
    loaded = typeof addon === 'string' ? addon : createBackend(addon);
  }
  return loaded;
}
