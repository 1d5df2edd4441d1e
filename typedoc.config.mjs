// `pnpm run docs` writes the API reference to docs/api/. Any warning fails it: an export without a
// comment, or a link that leads nowhere.
import { PACKAGES } from './tools/package/stage.mjs';

const NOT_LIBRARIES = ['cli', 'native', 'wasm'];

export default {
  name: '@cv',
  entryPoints: PACKAGES.filter((name) => !NOT_LIBRARIES.includes(name)).map(
    (name) => `packages/${name}/src/index.ts`,
  ),
  packagesRequiringDocumentation: PACKAGES.map((name) => `@cv/${name}`),
  requiredToBeDocumented: [
    'Variable',
    'Function',
    'Class',
    'Interface',
    'TypeAlias',
    'Method',
    'Accessor',
  ],
  out: 'docs/api',
  readme: 'none',
  disableSources: true,
  excludeExternals: true,
  excludeInternal: true,
  excludeProtected: true,
  skipErrorChecking: true,
  validation: { notDocumented: true },
  treatWarningsAsErrors: true,
};
