// Lays packages out as they are published.
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { root } from '../build/run.mjs';

const readJson = (path) => JSON.parse(readFileSync(join(root, path), 'utf8'));

/** Every platform that has a native package, and where the release workflow builds it. */
export const PLATFORMS = readJson('tools/package/platforms.json');

/** The folder names in packages/. */
export const PACKAGES = readdirSync(join(root, 'packages')).filter((name) =>
  existsSync(join(root, 'packages', name, 'package.json')),
);

export const manifestOf = (name) => readJson(`packages/${name}/package.json`);

const platformName = ({ os, cpu }) => `@cv/native-${os}-${cpu}`;

/** Drops what serves only the workspace, and turns its links into version ranges. */
function publishedManifest(name) {
  const { scripts: _scripts, devDependencies: _devDependencies, ...manifest } = manifestOf(name);
  if (name === 'native') {
    manifest.optionalDependencies = Object.fromEntries(
      PLATFORMS.map((platform) => [platformName(platform), manifest.version]),
    );
  }
  return JSON.parse(JSON.stringify(manifest), (key, value) => {
    if (key === '@cv/source' || key === './kernels/*') return undefined;
    return value === 'workspace:^' ? `^${manifestOf(key.slice('@cv/'.length)).version}` : value;
  });
}

function begin(folder, manifest) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const files = [...manifest.files, 'NOTICE'];
  writeFileSync(
    join(folder, 'package.json'),
    `${JSON.stringify({ ...manifest, files }, null, 2)}\n`,
  );
  for (const name of ['LICENSE', 'NOTICE']) cpSync(join(root, name), join(folder, name));
}

/** Copies a built package into `folder`. */
export function stagePackage(name, folder) {
  const manifest = publishedManifest(name);
  begin(folder, manifest);
  for (const entry of [...manifest.files, 'README.md']) {
    cpSync(join(root, 'packages', name, entry), join(folder, entry), { recursive: true });
  }
  // The device kernels are compiled on the user's machine.
  if (name === 'gpu')
    cpSync(join(root, 'cuda/kernels'), join(folder, 'dist/kernels'), { recursive: true });
}

/** Starts this platform's package in `folder`; its binaries are still to be put there. */
export function stagePlatformPackage(folder) {
  const platform = { os: process.platform, cpu: process.arch };
  const { libc } =
    PLATFORMS.find(({ os, cpu }) => os === platform.os && cpu === platform.cpu) ?? {};
  const { version, license, engines } = manifestOf('native');
  const name = platformName(platform);
  const description = `The binaries of @cv/native for ${platform.os} on ${platform.cpu}`;
  begin(folder, {
    name,
    version,
    description,
    license,
    type: 'commonjs',
    engines,
    os: [platform.os],
    cpu: [platform.cpu],
    libc: libc && [libc],
    files: ['*.node'],
  });
  writeFileSync(
    join(folder, 'README.md'),
    `# ${name}\n\n${description}, one for each CPU level.\n`,
  );
}
