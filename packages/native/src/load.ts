import type { Addon } from './addon.js';
import type { DeviceAddon } from './device-addon.js';

const { existsSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const { availableParallelism } = process.getBuiltinModule('node:os');
const { dirname, join, resolve } = process.getBuiltinModule('node:path');
const require = createRequire(import.meta.url);

const PLATFORM_PACKAGE = `@cv/native-${process.platform}-${process.arch}`;

/** The folder of binaries: the one that is named, a development build's, or this platform's package. */
function findBinaries(): string | undefined {
  if (process.env.CV_NATIVE_BINARIES) return resolve(process.env.CV_NATIVE_BINARIES);
  const local = join(dirname(require.resolve('@cv/native/package.json')), 'bin');
  if (existsSync(local)) return local;
  try {
    return dirname(require.resolve(`${PLATFORM_PACKAGE}/package.json`));
  } catch {
    return undefined;
  }
}

/** Runs `load`, which finds each binary's path by its name, or gives the reason why it cannot. */
function withBinaries<T>(load: (binary: (name: string) => string) => T): T | string {
  try {
    const folder = findBinaries();
    if (!folder) return `the optional package ${PLATFORM_PACKAGE} is not installed`;
    return load((name) => join(folder, `${name}.node`));
  } catch (error) {
    return `the native binary does not load: ${(error as Error).message.split('\n', 1)[0]}`;
  }
}

/**
 * Loads the binary for the best CPU level that this machine has, or for the one that `CV_CPU_LEVEL`
 * names.
 *
 * @returns The addon, or the reason why none fits.
 */
export function loadAddon(): Addon | string {
  return withBinaries((binary) => {
    const { levels } = require(binary('cpu')) as { levels: string[] };
    const usable = levels.filter((level) => existsSync(binary(level)));
    const level = process.env.CV_CPU_LEVEL || usable[0];
    if (!level) return 'no binary fits this CPU';
    if (!usable.includes(level)) {
      return `CV_CPU_LEVEL is ${level}, and the binaries that fit this CPU are: ${usable.join(', ')}`;
    }
    const addon = require(binary(level)) as Addon & { setDefaultThreads(count: number): void };
    const defaultThreads = availableParallelism();
    addon.setDefaultThreads(defaultThreads);
    return Object.assign(addon, { defaultThreads });
  });
}

/** @returns The binary that opens the drivers of GPUs, or the reason why there is none. */
export function loadDeviceAddon(): DeviceAddon | string {
  return withBinaries((binary) => require(binary('device')) as DeviceAddon);
}
