import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { hasWasm } from './tools/build/wasm.mjs';

// One suite, run on each backend that was built. Tests import the packages' sources.
const backends = hasWasm() ? ['native', 'wasm'] : ['native'];

const DEVICE_TESTS = 'packages/gpu/src/**/*.test.ts';

const project = (name, include, env = {}, exclude = []) => ({
  extends: true,
  // No test may open the user's own browser.
  test: { name, include, exclude, env: { BROWSER: 'none', ...env } },
});

export default defineConfig({
  resolve: {
    alias: {
      '@cv/testing/device': fileURLToPath(new URL('tools/testing/device.ts', import.meta.url)),
      '@cv/testing': fileURLToPath(new URL('tools/testing/index.ts', import.meta.url)),
    },
  },
  ssr: { resolve: { conditions: ['@cv/source', 'node'] } },
  test: {
    isolate: false,
    testTimeout: 120_000,
    setupFiles: ['tools/testing/setup.ts'],
    server: { deps: { external: [/packages\/wasm\/modules\//] } },
    projects: [
      ...backends.map((name) =>
        project(name, ['packages/*/src/**/*.test.ts', 'tests/*.test.ts'], { CV_BACKEND: name }, [
          DEVICE_TESTS,
        ]),
      ),
      project('gpu', [DEVICE_TESTS]),
      project('browser', ['tests/browser/*.test.ts']),
      // These take minutes, and need the tarballs of `pnpm package`.
      ...(process.argv.includes('--project=install')
        ? [project('install', ['tests/install/*.test.ts'])]
        : []),
    ],
  },
});
