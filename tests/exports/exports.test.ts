// A released export stays for ever, so none comes or goes by accident. After adding one on purpose,
// `vitest run --project=exports --update` rewrites the lists beside this file.
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { beforeAll, expect, test } from 'vitest';
import { PACKAGES } from '../../tools/package/stage.mjs';

const libraries = PACKAGES.filter((name) => !['cli', 'native', 'wasm'].includes(name));
const entryOf = (name) =>
  fileURLToPath(new URL(`../../packages/${name}/src/index.ts`, import.meta.url));

let program;
beforeAll(() => {
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  program = ts.createProgram(libraries.map(entryOf), {
    ...options,
    customConditions: ['@cv/source'],
  });
}, 120_000);

test.for(libraries)('@cv/%s exports what it is known to', async (name) => {
  const checker = program.getTypeChecker();
  const entry = checker.getSymbolAtLocation(program.getSourceFile(entryOf(name)));
  const values = await import(entryOf(name));
  const lines = checker
    .getExportsOfModule(entry)
    .map((symbol) => (symbol.name in values ? symbol.name : `${symbol.name} (type)`))
    .sort();
  await expect(`${lines.join('\n')}\n`).toMatchFileSnapshot(`${name}.txt`);
});
