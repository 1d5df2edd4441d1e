/** What @cv/core takes from Node. browser.ts has the same exports for everywhere else. */
import type { Addon } from '@cv/native';

// Importing a built-in module loads all that it can lazily give, which slows start-up.
const builtIn = process.getBuiltinModule;

export function environment(name: string): string | undefined {
  return process.env[name];
}

/** From this size on, huge pages repay the system call that asks for them. */
const LARGE_BYTES = 2 ** 20;
let addon: Addon | string | undefined;

/** Memory that is not cleared, in an ordinary ArrayBuffer of its own. */
export function allocateBytes(length: number): ArrayBufferLike {
  const bytes = Buffer.allocUnsafeSlow(length);
  if (length >= LARGE_BYTES && typeof addon === 'object') addon.adviseLarge(bytes);
  return bytes.buffer;
}

/** The addon, or the reason why there is none. */
export function loadAddon(): Addon | string {
  let native: typeof import('@cv/native');
  try {
    native = builtIn('node:module').createRequire(import.meta.url)('@cv/native');
  } catch {
    return 'the optional package @cv/native is not installed';
  }
  addon = native.loadAddon();
  return addon;
}

export function fileSystem(_fn: string): typeof import('node:fs') {
  return builtIn('node:fs');
}
