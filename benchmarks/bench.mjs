// `pnpm bench`: builds what is missing or stale, finds the wheels, and starts command/main.ts.
import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { register } from 'tsx/esm/api';
import { buildNative, DEVELOPMENT_BINARIES } from '../tools/build/native.mjs';
import { buildPackages } from '../tools/build/packages.mjs';
import { root, run, stop } from '../tools/build/run.mjs';
import { buildWasm } from '../tools/build/wasm.mjs';
import { pythonWith, pythonWithOpenCV } from '../tools/reference/python.mjs';

const stamp = join(root, 'node_modules/.cache/cv-bench/bundled');
const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function isStale(name) {
  const source = join(root, 'packages', name, 'src');
  if (!existsSync(source)) return false;
  const bundled = existsSync(join(source, '../dist')) ? changed(stamp) : 0;
  return readdirSync(source, { recursive: true }).some(
    (file) => /(?<!\.test)\.ts$/.test(file) && changed(join(source, file)) > bundled,
  );
}

if (!existsSync(DEVELOPMENT_BINARIES)) buildNative();
if (!existsSync(join(root, 'packages/wasm/modules'))) buildWasm();
if (readdirSync(join(root, 'packages')).some(isStale)) {
  buildPackages(['bundle']);
  mkdirSync(dirname(stamp), { recursive: true });
  writeFileSync(stamp, '');
}

register();
const { bench } = await import('./command/main.ts').catch((error) => {
  if (!error.message.includes('@cv/wasm/')) throw error;
  stop('The kernels have changed since they were compiled. Run `pnpm build` first.');
});
// The wheel without GPU code is a small fraction of the size, but macOS has none.
const xgboost = process.platform === 'darwin' ? 'xgboost' : 'xgboost-cpu';
const boosters = () => pythonWith('boosters', ['lightgbm==4.*', `${xgboost}==3.*`]);
const args = process.argv.slice(2);
process.exitCode = await bench(args, { opencv: pythonWithOpenCV, boosters });
if (args.includes('--write')) {
  run('biome', ['format', '--write', 'docs/performance.md'], { quiet: true });
}
