// `pnpm run docs` writes the API reference to docs/api/. Any warning fails it: an export without a
// comment, or a link that leads nowhere.
import { PACKAGES } from './tools/package/stage.mjs';

const NOT_LIBRARIES = ['cli', 'native', 'wasm'];

/** Calls each module by its package's name, in place of `core/src`. */
function nameModules({ converter }) {
  converter.on('resolveBegin', ({ project }) => {
    for (const module of project.children) module.name = `@cv/${module.name.split('/')[0]}`;
  });
}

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
  // A member of a union, and the methods whose comments TypeDoc loses through Partial<Storable>.
  intentionallyNotDocumented: [
    '@cv/core.InputArray.__type.eval',
    ...['AdjusterAdapter', 'DescriptorExtractor', 'FeatureDetector'].flatMap((name) => [
      `@cv/features2d.${name}.read`,
      `@cv/features2d.${name}.write`,
    ]),
  ],
  plugin: [nameModules],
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
