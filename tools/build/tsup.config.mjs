// Every package is built twice. Bundlers get one file for each module, so that they can drop what
// is unused. Node gets one file for each entry point, since it spends time on each file it imports.
import { existsSync } from 'node:fs';

const shared = { format: 'esm', target: 'es2022', silent: true, removeNodeProtocol: false };

export default [
  { ...shared, entry: ['src/**/*.ts', '!**/*.test.ts'], bundle: false },
  {
    ...shared,
    entry: ['src/index.ts', 'src/internal.ts'].filter((path) => existsSync(path)),
    outDir: 'dist/bundle',
    clean: true,
    external: [/^@cv\//],
    esbuildOptions(options) {
      options.conditions = ['@cv/source'];
    },
  },
];
