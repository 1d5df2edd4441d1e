// Builds the Node addon. Run alone, it builds the host's best CPU level, or those named after it.
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cmakeBuild, installed, kernelInterface } from './cmake.mjs';
import { LEVELS } from './levels.mjs';
import { root, stop } from './run.mjs';

/** Where the loader finds a development build. */
export const DEVELOPMENT_BINARIES = join(root, 'packages/native/bin');

const levels = LEVELS[process.arch] ?? {};

function settingsFor(level) {
  return {
    CV_LEVEL: level,
    CV_LEVEL_FLAGS:
      levels[level] ?? stop(`The CPU levels here are: ${Object.keys(levels).join(', ')}`),
    CV_KERNEL_INTERFACE: kernelInterface,
    CV_NODE_INCLUDE: [installed('node-api-headers/include'), installed('node-addon-api')],
    CV_NODE_DEF: installed('node-api-headers/def/node_api.def'),
  };
}

/** Replaces the file by renaming, since a running process may have the old one mapped. */
function install(from, folder, name) {
  const [source, target] = [join(from, name), join(folder, name)];
  if (existsSync(target) && readFileSync(source).equals(readFileSync(target))) return;
  mkdirSync(folder, { recursive: true });
  copyFileSync(source, `${target}.new`);
  renameSync(`${target}.new`, target);
}

const [baseline] = Object.keys(levels);

/** Builds a binary that is the same for every level, and returns its folder. */
const buildCommon = (target) => cmakeBuild('cpu', settingsFor(baseline), [target]);

/** The levels that this machine can run, best first. */
export function hostLevels() {
  if (!baseline) return [];
  return createRequire(import.meta.url)(join(buildCommon('cpu'), 'cpu.node')).levels;
}

/** Builds the binary that opens the drivers of GPUs into `folder`. */
export function buildDrivers(folder = DEVELOPMENT_BINARIES) {
  install(buildCommon('device'), folder, 'device.node');
}

/** Builds each of `wanted` into `folder`. With `sanitize`, under AddressSanitizer and UBSan. */
export function buildNative(
  wanted = hostLevels().slice(0, 1),
  { folder = DEVELOPMENT_BINARIES, sanitize = false } = {},
) {
  if (wanted.length === 0)
    console.error('Skipping the native backend: no CPU level fits this machine.');
  else buildDrivers(folder);
  for (const level of wanted) {
    const built = cmakeBuild(sanitize ? `${level}-sanitized` : level, {
      ...settingsFor(level),
      CV_SANITIZE: sanitize,
    });
    install(built, folder, 'cpu.node');
    install(built, folder, `${level}.node`);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  buildNative(process.argv.length > 2 ? process.argv.slice(2) : undefined);
}
