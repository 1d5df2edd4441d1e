import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { hasWasm } from './tools/build/wasm.mjs';

// One suite, run on each backend that was built. Tests import the packages' sources.
const backends = hasWasm() ? ['native', 'wasm'] : ['native'];

export default defineConfig({
  resolve: {
    alias: { '@cv/testing': fileURLToPath(new URL('tools/testing/index.ts', import.meta.url)) },
  },
  ssr: { resolve: { conditions: ['@cv/source', 'node'] } },
  test: {
    isolate: false,
    testTimeout: 120_000,
    setupFiles: ['tools/testing/setup.ts'],
    server: { deps: { external: [/packages\/wasm\/modules\//] } },
    projects: backends.map((name) => ({
      extends: true,
      test: {
        name,
        include: ['packages/*/src/**/*.test.ts', 'tests/*.test.ts'],
        env: { CV_BACKEND: name },
      },
    })),
  },
});
