import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { LEVELS } from '../tools/build/levels.mjs';
import { manifestOf, PACKAGES, PLATFORMS } from '../tools/package/stage.mjs';

const libraries = PACKAGES.filter((name) => !['core', 'native', 'wasm'].includes(name));

test.for(libraries)('@cv/%s takes core as a peer, so that there is only ever one', (name) => {
  const { dependencies = {}, peerDependencies } = manifestOf(name);
  expect(peerDependencies['@cv/core']).toBe('workspace:^');
  expect(dependencies).not.toHaveProperty('@cv/core');
});

test.for(PACKAGES)('@cv/%s has a README', (name) => {
  expect(existsSync(new URL(`../packages/${name}/README.md`, import.meta.url))).toBe(true);
});

test('an install from git gets what the packages depend on', () => {
  const { dependencies } = JSON.parse(
    readFileSync(new URL('../package.json', import.meta.url), 'utf8'),
  );
  const foreign = (name) =>
    Object.entries(manifestOf(name).dependencies ?? {}).flatMap(([key, range]) =>
      key.startsWith('@cv/') ? foreign(key.slice('@cv/'.length)) : [[key, range]],
    );
  expect(dependencies).toEqual(Object.fromEntries(foreign('cli')));
});

test('every platform has CPU levels to build', () => {
  expect(PLATFORMS.filter(({ cpu }) => !LEVELS[cpu])).toEqual([]);
});
