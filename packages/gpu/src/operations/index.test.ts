import { expect, test } from 'vitest';
import { DEVICE_KERNELS } from './index.js';

const code = (names) =>
  [...new Set(names)]
    .sort()
    .map((name) => `\`${name}\``)
    .join(', ');

test('no kernel is implemented twice', () => {
  const names = Object.values(DEVICE_KERNELS).flatMap((list) => list.map(({ name }) => name));
  expect(names.filter((name, i) => names.indexOf(name) !== i)).toEqual([]);
});

// `vitest run --project=gpu operations/index --update` rewrites the page.
test('the page of device kernels is current', async () => {
  const sections = Object.entries(DEVICE_KERNELS).map(([name, kernels]) => {
    const rows = [...new Set(kernels.map(({ operations }) => code(operations)))]
      .sort()
      .map((served) => {
        const serving = kernels.filter(({ operations }) => code(operations) === served);
        const declined = new Set(serving.flatMap(({ declines }) => declines?.what ?? []));
        return `| ${served} | ${code(serving.map(({ name }) => name))} | ${[...declined].join('; ')} |`;
      });
    return `## @cv/${name}\n\n| operations | kernels | left to the host |\n| --- | --- | --- |\n${rows.join('\n')}\n`;
  });
  const introduction =
    'The operations that run on [a device](gpu.md), and the kernels that `onKernel` reports for them.\n' +
    'This page is generated from `packages/gpu/src/operations/`.\n';
  const page = ['# Device kernels\n', introduction, ...sections].join('\n');
  await expect(page).toMatchFileSnapshot('../../../../docs/device-kernels.md');
});
