// Builds @cv/wasm's modules. With --declarations it writes only their types, and needs no compiler.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cmakeBuild, kernelInterface } from './cmake.mjs';
import { root, stop } from './run.mjs';

const STACK_BYTES = 2 ** 20;
const SLOT_BYTES = 2 ** 18;
const MODULES = join(root, 'packages/wasm/modules');
const TOOLCHAIN = 'clang-19 lld-19 wasi-libc libc++-19-dev-wasm32 libclang-rt-19-dev-wasm32';

/** Every `<package>/<topic>` folder of native/ that holds kernels. */
const topics = readdirSync(join(root, 'native'), { recursive: true })
  .map((path) => path.replaceAll('\\', '/').match(/^(?!bindings\/)([^/]+\/[^/]+)\/[^/]+\.cc$/)?.[1])
  .filter((topic, i, all) => topic && all.indexOf(topic) === i)
  .sort();

/** `imgproc/resize` is exported as `imgprocResize`. */
const exportName = (topic) => topic.replace(/[/_-](.)/g, (_, letter) => letter.toUpperCase());

function write(name, contents) {
  const path = join(MODULES, name);
  if (existsSync(path) && readFileSync(path).equals(Buffer.from(contents))) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
}

/** A Clang that can link C++ for WebAssembly. CV_WASM_CXX names one. */
function findCompiler() {
  const named = process.env.CV_WASM_CXX;
  mkdirSync(join(root, 'build'), { recursive: true });
  const args = [
    '--target=wasm32-wasi',
    '-fno-exceptions',
    '-xc++',
    '-',
    '-o',
    join(root, 'build/probe.wasm'),
  ];
  const input = '#include <new>\nint main() { delete new int; }';
  return (named ? [named] : ['clang++-19', 'clang++']).find(
    (name) => spawnSync(name, args, { input }).status === 0,
  );
}

function compile(compiler) {
  const folder = cmakeBuild('wasm', {
    CMAKE_TOOLCHAIN_FILE: join(root, 'native/bindings/wasm/toolchain.cmake'),
    CMAKE_CXX_COMPILER: compiler,
    CV_TOPICS: topics,
    CV_STACK_BYTES: STACK_BYTES,
    CV_SLOT_BYTES: SLOT_BYTES,
  });
  return topics.map((topic) => {
    const bytes = readFileSync(join(folder, `${topic.replace('/', '-')}.wasm`));
    const foreign = WebAssembly.Module.imports(new WebAssembly.Module(bytes)).filter(
      ({ module }) => module !== 'env',
    );
    if (foreign.length > 0)
      stop(`${topic} uses the operating system: ${foreign.map(({ name }) => name).join(', ')}`);
    return bytes;
  });
}

export function writeDeclarations() {
  for (const topic of topics) {
    const declaration = `export declare const ${exportName(topic)}: import('@cv/wasm').WasmTopic;\n`;
    write(`${topic}.d.ts`, declaration);
  }
}

/** Node reads each module from its file; everything else gets it embedded, so that bundlers cope. */
export function writeModules(binaries) {
  const hash = createHash('sha256');
  for (const bytes of binaries ?? []) hash.update(bytes);
  const shared = {
    kernelInterface,
    build: hash.digest('hex').slice(0, 12),
    staticBytes: STACK_BYTES + topics.length * SLOT_BYTES,
  };
  const definition = (topic, load) => {
    const fields = JSON.stringify({ name: topic, ...shared }).slice(1, -1);
    return `export const ${exportName(topic)} = {${fields},"load":${binaries ? `() => ${load}` : null}};\n`;
  };
  topics.forEach((topic, i) => {
    if (binaries) write(`${topic}.wasm`, binaries[i]);
    const embedded = definition(topic, `fromBase64('${binaries?.[i].toString('base64')}')`);
    write(`${topic}.js`, `import { fromBase64 } from '../../dist/base64.js';\n${embedded}`);
  });
  const read =
    "const read = (name) => process.getBuiltinModule('node:fs').readFileSync(new URL(name, import.meta.url));\n";
  write(
    'node.js',
    read + topics.map((topic) => definition(topic, `read('${topic}.wasm')`)).join(''),
  );
}

/** Whether the last build made the modules. */
export function hasWasm() {
  const index = join(MODULES, 'node.js');
  return existsSync(index) && !readFileSync(index, 'utf8').includes('"load":null');
}

/** Without a compiler the backend is left out, unless it is `required`. */
export function buildWasm({ required = Boolean(process.env.CV_REQUIRE_WASM) } = {}) {
  const compiler = findCompiler();
  const advice = `no Clang that targets wasm32-wasi was found. On Debian: apt install ${TOOLCHAIN}`;
  if (!compiler && required) stop(`The WebAssembly backend is required, but ${advice}`);
  if (!compiler) console.error(`Skipping the WebAssembly backend: ${advice}`);
  writeDeclarations();
  writeModules(compiler && compile(compiler));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  if (process.argv.includes('--declarations')) writeDeclarations();
  else buildWasm();
}
