// Bundling a page as users would, serving it on loopback, and opening it in Chromium.
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { asset, temporaryFolder } from '@cv/testing';
import * as esbuild from 'esbuild';
import { chromium } from 'playwright-core';
import * as vite from 'vite';
import { onTestFinished } from 'vitest';
import { hasWasm } from '../../tools/build/wasm.mjs';

const executablePath =
  process.env.CV_CHROMIUM ??
  ['chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);

/** Whether these tests can run here. */
export const hasBrowser = Boolean(executablePath) && hasWasm();
if (!hasBrowser) {
  const reason =
    'the browser tests need Chromium (on the PATH, or CV_CHROMIUM) and the WebAssembly backend';
  if (process.env.CV_REQUIRE_BROWSER) throw new Error(reason);
  console.warn(`Skipping: ${reason}`);
}

const page = (name) => fileURLToPath(new URL(`pages/${name}`, import.meta.url));

/** Builds a folder that has an index.html with Vite's defaults, and gives the output folder. */
export async function buildWithVite(root, options = {}) {
  const outDir = temporaryFolder();
  await vite.build({
    root,
    configFile: false,
    logLevel: 'error',
    build: { outDir, emptyOutDir: true, ...options },
  });
  return outDir;
}

/** Each bundles the script `name` of pages/, and its worker, into a folder with main.js. */
export const bundlers = {
  vite: (name) =>
    buildWithVite(page(''), {
      rolldownOptions: { input: page(name), output: { entryFileNames: 'main.js' } },
    }),
  async esbuild(name) {
    const outdir = temporaryFolder();
    const entryPoints = { main: page(name), worker: page('worker.js') };
    const { warnings } = await esbuild.build({
      entryPoints,
      outdir,
      bundle: true,
      minify: true,
      format: 'esm',
      logLevel: 'silent',
    });
    if (warnings.length > 0) throw new Error(warnings[0].text);
    return outdir;
  },
};

const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.png': 'image/png',
};
const POLICY =
  "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' blob: data:; media-src blob:";

/**
 * Opens `folder` under a policy that forbids `eval`. `problems` collects errors and violations, and
 * `codeBytes()` tells how much JavaScript and WebAssembly has been fetched, gzipped.
 */
export async function open(folder) {
  cpSync(asset(''), folder, { recursive: true });
  const index = join(folder, 'index.html');
  if (!existsSync(index))
    writeFileSync(
      index,
      '<link rel="icon" href="data:,"><script type="module" src="main.js"></script>',
    );

  let codeBytes = 0;
  const server = createServer((request, response) => {
    const path =
      request.url === '/' ? index : join(folder, new URL(request.url, 'http://localhost').pathname);
    if (!existsSync(path)) return void response.writeHead(404).end();
    const body = gzipSync(readFileSync(path));
    if (/\.(js|wasm)$/.test(path)) codeBytes += body.length;
    const type = TYPES[extname(path)] ?? 'application/octet-stream';
    response.writeHead(200, {
      'content-type': type,
      'content-encoding': 'gzip',
      'content-security-policy': POLICY,
    });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  const opened = await visit(`http://127.0.0.1:${server.address().port}/`);
  return { ...opened, codeBytes: () => codeBytes };
}

/** Opens `url` in a new browser, which has one made-up camera. */
export async function visit(url) {
  const camera = ['--use-fake-device-for-media-stream', '--use-fake-ui-for-media-stream'];
  const args = ['--disable-gpu', '--disable-quic', ...camera];
  const browser = await chromium.launch({ executablePath, args });
  onTestFinished(() => browser.close());

  const tab = await browser.newPage();
  tab.setDefaultTimeout(90_000);
  const problems = [];
  tab.on('pageerror', (error) => problems.push(error.message));
  tab.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  await tab.goto(url);
  return { tab, problems };
}
