// Which tests to repeat on another build of the kernels.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../build/run.mjs';
import { PACKAGES } from '../package/stage.mjs';

/** The files that the command line names, or else those of every package that has C++. */
export function kernelTests() {
  if (process.argv.length > 2) return process.argv.slice(2);
  return PACKAGES.filter((name) => existsSync(join(root, 'native', name))).map(
    (name) => `packages/${name}/`,
  );
}
