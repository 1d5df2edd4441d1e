// What the native and the WebAssembly build share.
import { existsSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { isInstalled, root, run } from './run.mjs';

/** A path inside an installed package, as CMake likes it. */
export const installed = (path) =>
  realpathSync(join(root, 'node_modules', path)).replaceAll('\\', '/');

/** The one place that states it is the TypeScript side. */
export const kernelInterface = Number(
  readFileSync(join(root, 'packages/core/src/registry/backend.ts'), 'utf8').match(
    /KERNEL_INTERFACE = (\d+)/,
  )[1],
);

/** Builds `targets` (by default all) in build/<name>, and returns that folder. */
export function cmakeBuild(name, settings, targets = []) {
  const folder = join(root, 'build', name);
  const definitions = Object.entries({
    CV_HIGHWAY_INCLUDE: installed('@img/sharp-libvips-dev/include'),
    ...settings,
  }).map(([key, value]) => `-D${key}=${[value].flat().join(';')}`);
  const configure = ['-S', 'native', '-B', folder, ...definitions];
  if (isInstalled('ninja')) configure.push('-G', 'Ninja');

  const stamp = join(folder, 'settings.txt');
  const isFirst = !existsSync(stamp);
  if (isFirst || readFileSync(stamp, 'utf8') !== configure.join('\n')) {
    if (isFirst && targets.length === 0) console.error(`Compiling the kernels for ${name}…`);
    rmSync(join(folder, 'CMakeCache.txt'), { force: true });
    run('cmake', configure, { quiet: true });
    writeFileSync(stamp, configure.join('\n'));
  }
  const jobs = process.env.CMAKE_BUILD_PARALLEL_LEVEL ?? String(availableParallelism());
  const only = targets.flatMap((target) => ['--target', target]);
  run('cmake', ['--build', folder, '--parallel', jobs, ...only], { quiet: true });
  return folder;
}
