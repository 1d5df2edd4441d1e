import type { Addon } from './addon.js';

const { existsSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const { availableParallelism } = process.getBuiltinModule('node:os');
const { dirname, join, resolve } = process.getBuiltinModule('node:path');
const require = createRequire(import.meta.url);

/** The folder of binaries: the one that is named, a development build's, or this platform's package. */
function findBinaries(platformPackage: string): string | undefined {
  if (process.env.CV_NATIVE_BINARIES) return resolve(process.env.CV_NATIVE_BINARIES);
  const local = join(dirname(require.resolve('@cv/native/package.json')), 'bin');
  if (existsSync(local)) return local;
  try {
    return dirname(require.resolve(`${platformPackage}/package.json`));
  } catch {
    return undefined;
  }
}

/**
 * Loads the binary for the best CPU level that this machine has, or for the one that `CV_CPU_LEVEL`
 * names.
 *
 * @returns The addon, or the reason why none fits.
 */
export function loadAddon(): Addon | string {
  const platformPackage = `@cv/native-${process.platform}-${process.arch}`;
  try {
    const folder = findBinaries(platformPackage);
    if (!folder) return `the optional package ${platformPackage} is not installed`;
    const binary = (name: string): string => join(folder, `${name}.node`);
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
  } catch (error) {
    return `the native binary does not load: ${(error as Error).message.split('\n', 1)[0]}`;
  }
}
