import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { bundlers, hasBrowser, open, visit } from './harness.js';

const SOON = { timeout: 20_000 };

/** Works the windows of pages/windows.js, whose output collects in `said`. */
async function useWindows(tab, said) {
  async function says(...lines) {
    await expect.poll(() => said.length, SOON).toBeGreaterThanOrEqual(lines.length);
    expect(said.splice(0)).toEqual(lines);
  }
  const [first, second] = [0, 1].map((i) => tab.locator('section').nth(i));
  const canvas = first.locator('canvas');
  const pixel = () =>
    canvas.evaluate((own) => [...own.getContext('2d').getImageData(399, 0, 1, 1).data]);
  const readOut = (window) =>
    expect.poll(() => window.locator('footer output').textContent(), SOON);

  await expect.poll(pixel, SOON).toEqual([0, 100, 200, 255]);
  expect(await first.locator('h2').textContent()).toBe('<img src=x onerror=alert(1)>');
  expect(await first.locator('.overlay').textContent()).toBe('<b>bold</b>');
  expect(await tab.locator('img, b').count()).toBe(0);

  await second.locator('canvas').hover({ position: { x: 5, y: 6 } });
  await readOut(second).toBe('(5, 6)  0.25');
  await canvas.click({ position: { x: 250, y: 60 }, button: 'right', modifiers: ['Shift'] });
  await says('mouse 2 250 60 18', 'mouse 5 250 60 16');
  await readOut(first).toBe('(250, 60)  B 200  G 100  R 0');

  // The pixel under the pointer stays there as the wheel magnifies around it.
  await tab.mouse.wheel(0, -100);
  await says(`mouse 10 250 60 ${120 << 16}`);
  expect((await canvas.boundingBox()).width).toBe(500);
  await readOut(first).toMatch(/^\(2(49|50), (59|60)\)/);

  await first.getByRole('slider').fill('8');
  await says('level 8');
  await expect.poll(pixel, SOON).toEqual([8, 8, 8, 255]);
  await tab.getByRole('button', { name: 'save' }).click();
  await tab.getByRole('checkbox').check();
  await says('save -1', 'invert 1');
  await tab.keyboard.press('q');
  await tab.keyboard.press('Escape');
  await says('key 113', 'key 27');
  await second.getByRole('button', { name: 'Close' }).click();
  await expect.poll(() => tab.locator('canvas').count(), SOON).toBe(1);
}

describe.runIf(hasBrowser)('windows', () => {
  test('work in a page', async () => {
    const { tab, problems } = await open(await bundlers.esbuild('windows.js'));
    const said = [];
    tab.on('console', (message) => message.type() === 'log' && said.push(message.text()));
    await useWindows(tab, said);
    await tab.getByRole('button', { name: 'Close' }).click();
    await expect.poll(() => said, SOON).toEqual(['key -1']);
    expect(problems).toEqual([]);
  });

  test('work from Node, survive a reload, and close with their page', async () => {
    const script = fileURLToPath(new URL('pages/windows.js', import.meta.url));
    const program = spawn(process.execPath, [script], { env: { ...process.env, BROWSER: 'none' } });
    onTestFinished(() => program.kill());
    const said = [];
    createInterface(program.stdout).on('line', (line) => said.push(line));
    const [announcement] = await once(createInterface(program.stderr), 'line');
    const { tab, problems } = await visit(announcement.match(/http\S+/)[0]);
    await useWindows(tab, said);
    await tab.reload();
    expect(await tab.getByRole('slider').inputValue()).toBe('8');
    expect(problems).toEqual([]);
    const ending = once(program, 'close');
    await tab.close();
    expect([await ending, said]).toEqual([[0, null], ['key -1']]);
  });

  test("draw at once on the page's own canvas", async () => {
    const { tab } = await open(await bundlers.vite('media.js'));
    const drawn = await tab.evaluate(() => {
      const canvas = Object.assign(document.createElement('canvas'), { id: 'output' });
      document.body.append(canvas);
      gui.imshow('output', core.Mat.zeros([2, 3], core.CV_8UC3).setTo([1, 2, 3]));
      return [
        canvas.width,
        canvas.height,
        ...canvas.getContext('2d').getImageData(2, 1, 1, 1).data,
      ];
    });
    expect([drawn, await tab.locator('canvas').count()]).toEqual([[3, 2, 3, 2, 1, 255], 1]);
  });
});
