// Runs each `ts` block of the READMEs and docs as a module, in a folder that holds assets/.
// A block that is only an excerpt is fenced as `ts excerpt`.
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { asset, temporaryFolder } from '@cv/testing';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { PACKAGES } from '../tools/package/stage.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const list = (folder) => readdirSync(join(root, folder)).map((name) => join(folder, name));
const pages = [
  'README.md',
  'examples/README.md',
  ...list('docs'),
  ...list('packages').map((folder) => join(folder, 'README.md')),
].filter((page) => page.endsWith('.md') && existsSync(join(root, page)));

// The examples that choose a device run with the device tests, and the others elsewhere.
const testsDevice = Boolean(process.env.CV_TESTS_DEVICE);
const canRun = !testsDevice || (await import('@cv/testing/device')).hasDevice;

const proseOf = (path) => readFileSync(path, 'utf8').replace(/^```[\s\S]*?^```/gm, '');

function linksOf(page) {
  const from = join(root, page);
  const prose = proseOf(from).replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, target, anchor]) => ({
    path: target ? join(dirname(from), target) : from,
    anchor,
  }));
}

/** As GitHub makes them of headings. */
const anchorsOf = (path) =>
  [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

let modules;
afterAll(() => modules && rmSync(modules, { recursive: true }));

async function runExample(code) {
  modules ??= mkdtempSync(join(root, 'tests/.snippets-'));
  const file = join(mkdtempSync(join(modules, 'example-')), 'example.ts');
  writeFileSync(file, code);
  const folder = temporaryFolder();
  cpSync(asset(''), folder, { recursive: true });
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  process.chdir(folder);
  onTestFinished(() => {
    process.chdir(root);
    log.mockRestore();
  });
  return import(file);
}

describe.for(pages)('%s', (page) => {
  const text = readFileSync(join(root, page), 'utf8');

  test('its links lead to files and headings that exist', () => {
    const broken = linksOf(page).filter(
      ({ path, anchor }) => !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor)),
    );
    expect(broken).toEqual([]);
  });

  [...text.matchAll(/^```ts\n([\s\S]*?)^```/gm)].forEach(([, code], index) => {
    if (code.includes('@cv/gpu') !== testsDevice) return;
    test.skipIf(!canRun)(`example ${index + 1} runs`, () =>
      expect(runExample(code)).resolves.toBeDefined(),
    );
  });
});

test.for([
  ['docs/README.md', list('docs').filter((page) => /(?<!README)\.md$/.test(page))],
  ['README.md', PACKAGES.map((name) => join('packages', name))],
])('%s leaves nothing out', ([index, wanted]) => {
  const linked = linksOf(index).map(({ path }) => path);
  expect(wanted.filter((path) => !linked.includes(join(root, path)))).toEqual([]);
});
