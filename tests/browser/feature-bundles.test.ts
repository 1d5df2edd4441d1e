import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { hasWasm } from '../../tools/build/wasm.mjs';

/** The topics of @cv/features2d, and its WebAssembly modules, that a bundle of one export holds. */
async function topicsOf(name) {
  const { metafile } = await build({
    stdin: {
      contents: `export { ${name} } from '@cv/features2d';`,
      resolveDir: fileURLToPath(new URL('.', import.meta.url)),
    },
    conditions: ['@cv/source'],
    bundle: true,
    format: 'esm',
    metafile: true,
    write: false,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  const topics = Object.keys(inputs)
    .filter((path) => inputs[path].bytesInOutput > 0)
    .map((path) => /features2d(?:\/src\/|[-/])([a-z-]+)/.exec(path)?.[1]);
  return [...new Set(topics)]
    .filter((topic) => topic && !['keypoints', 'parameters'].includes(topic))
    .sort();
}

test.runIf(hasWasm()).for([
  ['FastFeatureDetector', ['fast']],
  ['MSER', ['mser']],
  ['GridAdaptedFeatureDetector', ['adapters']],
  ['StarAdjuster', ['adapters', 'star']],
  ['createDescriptorMatcher', ['factories', 'flann', 'matching']],
])('a bundle of %s holds no other detector', async ([name, topics]) => {
  expect(await topicsOf(name)).toEqual(topics);
});
