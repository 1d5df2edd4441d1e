// Formats the C++ sources, or those named. With --check it only lists the ones that would change.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format } from '@wasm-fmt/clang-format';
import { root } from './build/run.mjs';

const checks = process.argv.includes('--check');
const named = process.argv.slice(2).filter((argument) => argument !== '--check');
const everything = () =>
  ['native', 'cuda'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((path) => join(root, folder, path)),
  );
const lines = readFileSync(join(root, '.clang-format'), 'utf8')
  .trim()
  .split(/\n(?! )/);
const style = `{${lines.join(', ')}}`;

for (const path of (named.length > 0 ? named : everything()).filter((name) =>
  /\.(cc|h|cu|cuh)$/.test(name),
)) {
  const source = readFileSync(path, 'utf8');
  const formatted = format(source, 'source.cc', style);
  if (formatted === source) continue;
  if (checks) {
    console.error(`${path} is not formatted; run \`pnpm format\``);
    process.exitCode = 1;
  } else {
    writeFileSync(path, formatted);
  }
}
