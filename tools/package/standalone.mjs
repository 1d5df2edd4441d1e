// The `prepare` script, for `npm install git+…`. It builds the packages for this machine and lays them
// out in standalone/, which is all that npm then installs. In the pnpm workspace it does nothing.
import { existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from '../build/run.mjs';

const folder = join(root, 'standalone');

// npm runs this twice: when it installs the build's tools, and when it packs.
if (process.env.npm_config_user_agent?.startsWith('npm/') && !existsSync(folder)) {
  const { buildNative } = await import('../build/native.mjs');
  const { writeModules } = await import('../build/wasm.mjs');
  const { PACKAGES, stagePackage, stagePlatformPackage } = await import('./stage.mjs');

  const unfinished = join(root, 'build/standalone');
  const place = (name) => join(unfinished, 'node_modules/@cv', name);
  rmSync(unfinished, { recursive: true, force: true });
  const binaries = place(`native-${process.platform}-${process.arch}`);
  stagePlatformPackage(binaries);
  buildNative(undefined, { folder: binaries });
  writeModules(undefined);
  for (const name of PACKAGES) {
    const config = join(root, 'tools/build/tsup.config.mjs');
    run('tsup', ['--config', config], { cwd: join(root, 'packages', name), quiet: true });
    stagePackage(name, place(name));
  }
  renameSync(unfinished, folder);
}
