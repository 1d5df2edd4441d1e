// Holds the TypeScript declarations of kernels and their C++ signatures together.
import { loadAddon } from '@cv/native';
import { expect, test } from 'vitest';
import { Kernel } from '../packages/core/src/registry/kernel.js';
import { backends } from '../packages/core/src/registry/registry.js';

const modules = import.meta.glob('../packages/*/src/**/kernels.ts', { eager: true });
const declared = Object.values(modules)
  .flatMap((exported) => Object.values(exported))
  .filter((value) => value instanceof Kernel);

test('the backend has every declared kernel, with the declared signature', () => {
  const [backend] = backends();
  expect(declared.length).toBeGreaterThan(0);
  expect(declared.filter((kernel) => !backend.bind(kernel)).map(({ name }) => name)).toEqual([]);
});

test('every compiled kernel is declared once, under a name of its own', () => {
  const compiled = loadAddon()
    .kernels.trimEnd()
    .split('\n')
    .map((line) => line.split(' ')[0]);
  expect(declared.map(({ name }) => name).sort()).toEqual(compiled.sort());
  expect(compiled.filter((name, i) => name === compiled[i + 1])).toEqual([]);
});
