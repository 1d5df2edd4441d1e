// `pnpm start [ARGUMENTS]` builds what it needs and runs `cv`; with no arguments, on a shipped pair.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { buildNative } from './build/native.mjs';
import { buildPackages } from './build/packages.mjs';
import { root } from './build/run.mjs';
import { buildWasm } from './build/wasm.mjs';

const DEMO = ['align', 'assets/box.png', 'assets/box_in_scene.png', '--out', 'out'];

buildNative();
buildWasm();
buildPackages();

const given = process.argv.slice(process.argv[2] === '--' ? 3 : 2);
const [args, cwd] = given.length > 0 ? [given, process.env.INIT_CWD] : [DEMO, root];
const command = [join(root, 'packages/cli/bin/cv.js'), ...args];
process.exitCode = spawnSync(process.execPath, command, { cwd, stdio: 'inherit' }).status ?? 1;
