import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { asset, temporaryFolder } from '@cv/testing';
import { expect, test } from 'vitest';
import { buildWithVite, hasBrowser, open } from './harness.js';

const example = fileURLToPath(new URL('../../examples/align', import.meta.url));

test.runIf(hasBrowser)(
  'the page aligns two dropped photographs, and says when it cannot',
  async () => {
    const { tab, problems } = await open(await buildWithVite(example));
    const dataTransfer = await tab.evaluateHandle(async () => {
      const transfer = new DataTransfer();
      for (const name of ['box.png', 'box_in_scene.png']) {
        transfer.items.add(new File([await (await fetch(name)).blob()], name));
      }
      return transfer;
    });
    await tab.dispatchEvent('#a', 'drop', { dataTransfer });
    await tab.getByText(/\d+ of \d+ matches agree, on the wasm backend/).waitFor();
    expect(await tab.locator('#aligned').getAttribute('width')).toBe('512');
    expect(await tab.locator('#timings').textContent()).toMatch(/features\s+[\d.]+ ms/);
    if (process.env.CV_SCREENSHOT)
      await tab.screenshot({ path: process.env.CV_SCREENSHOT, fullPage: true });

    await tab.setInputFiles('#b input', asset('astronaut.png'));
    await tab.getByText('too little in common').waitFor();
    expect(await tab.locator('#result').isVisible()).toBe(false);
    expect(problems).toEqual([]);
  },
);

test('the Node script does the same', () => {
  const cwd = temporaryFolder();
  const output = execFileSync(process.execPath, [join(example, 'node.js')], {
    cwd,
    encoding: 'utf8',
  });
  expect(output).toMatch(/^\d+ of \d+ matches agree/);
  expect(readdirSync(cwd)).toEqual(['aligned.png', 'matches.png']);
});
