// Installs what `pnpm package` wrote into empty folders, as users would.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { asset, temporaryFolder } from '@cv/testing';
import { describe, expect, test, vi } from 'vitest';
import { LEVELS } from '../../tools/build/levels.mjs';
import { manifestOf, PACKAGES } from '../../tools/package/stage.mjs';
import { PROGRAMS } from '../programs.js';

// The hooks remove whole node_modules folders.
vi.setConfig({ testTimeout: 1_800_000, hookTimeout: 300_000 });

const root = fileURLToPath(new URL('../..', import.meta.url));
const platform = `native-${process.platform}-${process.arch}`;
const tarball = (name) =>
  join(
    root,
    'release',
    `cv-${name}-${manifestOf(name === platform ? 'native' : name).version}.tgz`,
  );
const tool = (name) => join(root, 'tests/node_modules/.bin', name);
/** Without what pnpm and vitest add to it. */
const cleanEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_|pnpm_|CV_|NODE_(PATH|OPTIONS|ENV)$|VITEST)/.test(name),
  ),
);

function run(cwd, command, args, env = {}) {
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    env: { ...cleanEnvironment, ...env },
  });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

function install(...args) {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  run(folder, 'npm', ['install', '--no-audit', '--no-fund', ...args]);
  return folder;
}

const align = (folder, env) =>
  run(
    folder,
    join(folder, 'node_modules/.bin/cv'),
    ['align', asset('box.png'), asset('box_in_scene.png'), '--out', 'out'],
    env,
  );

const batch = (folder) =>
  run(folder, join(folder, 'node_modules/.bin/cv'), [
    'batch',
    'features',
    asset('box.png'),
    '--out',
    'batch',
  ]);

/** Compiles `code` as a project that has no types of Node's would. */
function typeCheck(folder, code) {
  writeFileSync(join(folder, 'use.ts'), code);
  const flags = ['--strict', '--noEmit', '--module', 'nodenext'];
  run(folder, join(root, 'node_modules/.bin/tsc'), [...flags, 'use.ts']);
}

/** Runs `resize` from CommonJS, and gives the backend that it ran on. */
function resizeIn(folder, env) {
  const script = `
    require('@cv/core').onKernel(({ backend }) => console.log(backend));
    console.log(require('@cv/imgproc').resize([[0, 100]], [4, 1]).toArray().join());`;
  const lines = run(folder, process.execPath, ['--input-type=commonjs', '-e', script], env)
    .trim()
    .split('\n');
  expect(lines.at(-1)).toBe('0,25,75,100');
  return lines[0];
}

test('all the tarballs give a cv that works, with no install script', () => {
  const folder = install('--ignore-scripts', ...[...PACKAGES, platform].map(tarball));
  expect(align(folder)).toMatch(/Backend +native/);
  expect(readdirSync(join(folder, 'out'))).toEqual([
    'aligned.png',
    'homography.yml',
    'matches.png',
  ]);
  expect(align(folder, { CV_BACKEND: 'wasm' })).toMatch(/Backend +wasm/);
  expect(batch(folder)).toBe('1 done, 0 failed, 0 skipped, in batch\n');
  expect(existsSync(join(folder, 'node_modules/bullmq'))).toBe(false);
  expect(readFileSync(join(folder, 'package-lock.json'), 'utf8')).not.toContain('hasInstallScript');
  const libraries = PACKAGES.filter((name) => !['cli', 'native', 'perf'].includes(name));
  typeCheck(folder, libraries.map((name) => `export * as ${name} from '@cv/${name}';`).join('\n'));
  const binaries = readdirSync(join(folder, 'node_modules/@cv', platform)).filter((name) =>
    name.endsWith('.node'),
  );
  expect(binaries).toEqual(
    ['cpu', 'device', ...Object.keys(LEVELS[process.arch])].map((name) => `${name}.node`).sort(),
  );
});

test('the programs of examples/ run on the tarballs alone', async () => {
  const folder = install(...[...PACKAGES, platform].map(tarball));
  const runCopy = (program, ...args) => {
    cpSync(join(root, 'examples', program), join(folder, program));
    return run(folder, process.execPath, [program, ...args]);
  };
  for (const [, check] of PROGRAMS) await check(runCopy, folder);
});

test.runIf(process.env.CV_REQUIRE_DEVICE)('the packaged device kernels compile and run', () => {
  const folder = install(...['core', 'gpu', 'native', platform, 'wasm'].map(tarball));
  const code = `import { GpuMat } from '@cv/gpu'; console.log(new GpuMat([2, 2]).setTo(7).at(1, 1))`;
  expect(run(folder, process.execPath, ['--input-type=module', '--eval', code]).trim()).toBe('7');
});

test('imgproc installs alone, with types that tell flags apart', () => {
  const names = ['core', 'imgproc', 'native', platform, 'wasm'];
  const folder = install(...names.map(tarball));
  expect(readdirSync(join(folder, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual(
    ['@cv'],
  );
  expect(readdirSync(join(folder, 'node_modules/@cv'))).toEqual(names);
  expect(resizeIn(folder)).toBe('native');

  typeCheck(
    folder,
    `import { BORDER_REFLECT, Mat } from '@cv/core';
    import { INTER_AREA, resize } from '@cv/imgproc';
    export const small: Mat = resize(Mat.zeros([8, 8]), [4, 4], { interpolation: INTER_AREA });
    // @ts-expect-error
    resize(small, [2, 2], { interpolation: BORDER_REFLECT });`,
  );
});

test('WebAssembly takes over without the optional packages, or with a binary that does not load', () => {
  const bare = install('--omit=optional', ...['core', 'imgproc', 'wasm'].map(tarball));
  expect(existsSync(join(bare, 'node_modules/@cv/native'))).toBe(false);
  expect(resizeIn(bare)).toBe('wasm');

  const broken = install(...['core', 'imgproc', 'wasm', 'native', platform].map(tarball));
  writeFileSync(join(broken, 'node_modules/@cv', platform, 'cpu.node'), 'not a library');
  expect(resizeIn(broken)).toBe('wasm');
});

test('the git repository installs, and gives a cv that works', () => {
  expect(align(install(`git+${pathToFileURL(root).href.replace(/\/$/, '')}`))).toMatch(
    /Backend +native/,
  );
});

describe.for([...PACKAGES, platform])('@cv/%s', (name) => {
  test('passes publint', () => {
    expect(run(root, tool('publint'), ['run', '--strict', tarball(name)])).toContain('All good');
  });

  test.runIf(name !== platform && manifestOf(name).exports['.'])('has types that resolve', () => {
    const report = run(root, tool('attw'), [
      '--profile',
      'esm-only',
      '--format',
      'json',
      tarball(name),
    ]);
    expect(JSON.parse(report).analysis.types).toEqual({ kind: 'included' });
  });
});
