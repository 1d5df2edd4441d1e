// `pnpm package` writes every tarball to release/. With --platform-only, just this platform's binaries.
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { LEVELS } from '../build/levels.mjs';
import { buildNative } from '../build/native.mjs';
import { buildPackages } from '../build/packages.mjs';
import { root, run } from '../build/run.mjs';
import { buildWasm } from '../build/wasm.mjs';
import { PACKAGES, stagePackage, stagePlatformPackage } from './stage.mjs';

const staging = join(root, 'build/packages');
const release = join(root, 'release');

const binaries = join(staging, 'platform');
stagePlatformPackage(binaries);
buildNative(Object.keys(LEVELS[process.arch]), { folder: binaries });
if (process.platform === 'linux') {
  run(
    'strip',
    readdirSync(binaries).filter((name) => name.endsWith('.node')),
    { cwd: binaries },
  );
}
const folders = [binaries];

if (!process.argv.includes('--platform-only')) {
  // Files left from an earlier build must not ship.
  for (const name of PACKAGES)
    rmSync(join(root, 'packages', name, 'dist'), { recursive: true, force: true });
  rmSync(join(root, 'packages/wasm/modules'), { recursive: true, force: true });
  buildWasm({ required: true });
  buildPackages(['bundle', 'types', '--force']);
  for (const name of PACKAGES) {
    folders.push(join(staging, name));
    stagePackage(name, folders.at(-1));
  }
}

rmSync(release, { recursive: true, force: true });
mkdirSync(release);
run('npm', ['pack', '--pack-destination', release, ...folders], { quiet: true });
console.log(
  readdirSync(release)
    .map((name) => `release/${name}`)
    .join('\n'),
);
