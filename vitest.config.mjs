import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { hasWasm } from './tools/build/wasm.mjs';
import { PROGRAMS } from './tools/testing/device-programs.mjs';

// One suite, run on each backend that was built. Tests import the packages' sources.
const backends = hasWasm() ? ['native', 'wasm'] : ['native'];

const DEVICE_TESTS = 'packages/gpu/src/**/*.test.ts';

const project = (name, include, env = {}, settings = {}) => ({
  extends: true,
  // No test may open the user's own browser.
  test: { name, include, env: { BROWSER: 'none', ...env }, ...settings },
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
        project(
          name,
          ['packages/*/src/**/*.test.ts', 'tests/*.test.ts'],
          { CV_BACKEND: name },
          { exclude: [DEVICE_TESTS] },
        ),
      ),
      // Choosing a device changes a whole process, so these tests have processes of their own.
      project(
        'gpu',
        [DEVICE_TESTS, 'tests/docs.test.ts'],
        { CV_TESTS_DEVICE: '1', CV_GPU_DUMP: process.env.CV_GPU_DUMP ?? PROGRAMS },
        { globalSetup: 'tools/testing/device-programs.mjs' },
      ),
      project('browser', ['tests/browser/*.test.ts']),
      project('exports', ['tests/exports/*.test.ts']),
      // These run only when named. One needs the tarballs of `pnpm package`, the other NVIDIA's tools.
      ...['install', 'cuda']
        .filter((name) => process.argv.includes(`--project=${name}`))
        .map((name) => project(name, [`tests/${name}/*.test.ts`])),
    ],
  },
});
