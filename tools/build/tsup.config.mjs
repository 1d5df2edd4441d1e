// Every package is built twice. Bundlers get one file for each module, so that they can drop what
// is unused. Node gets one file for each entry point, since it spends time on each file it imports.
import { existsSync } from 'node:fs';

const shared = { format: 'esm', target: 'es2022', silent: true, removeNodeProtocol: false };

const WASM_TOPIC = /^@cv\/wasm\//;

// Under Node, every topic of @cv/wasm is the same file, and resolving each name anew slows start-up.
const oneWasmImport = {
  name: 'one-wasm-import',
  setup: (build) =>
    build.onResolve({ filter: WASM_TOPIC }, () => ({ path: '@cv/wasm/all', external: true })),
};

export default [
  { ...shared, entry: ['src/**/*.ts', '!**/*.test.ts'], bundle: false },
  {
    ...shared,
    entry: ['src/index.ts', 'src/internal.ts'].filter((path) => existsSync(path)),
    outDir: 'dist/bundle',
    clean: true,
    external: [/^@cv\/(?!wasm\/)/],
    noExternal: [WASM_TOPIC],
    esbuildPlugins: [oneWasmImport],
    esbuildOptions(options) {
      options.conditions = ['@cv/source'];
    },
  },
];
