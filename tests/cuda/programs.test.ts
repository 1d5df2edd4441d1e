// Every device kernel has been run by a test, and compiles for CUDA.
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { loadDeviceAddon } from '@cv/native';
import { expect, test } from 'vitest';
import { PROGRAMS } from '../../tools/testing/device-programs.mjs';

const KERNELS = fileURLToPath(new URL('../../cuda/kernels', import.meta.url));
const read = (...path) => readFileSync(join(...path), 'utf8');

const programs = readdirSync(PROGRAMS)
  .filter((name) => name.endsWith('.cu'))
  .map((name) => ({
    path: join(PROGRAMS, name),
    source: read(PROGRAMS, name),
    ran: read(PROGRAMS, name.replace(/cu$/, 'txt')).split('\n'),
  }));

const entries = readdirSync(KERNELS, { recursive: true })
  .filter((file) => /\.cuh?$/.test(file))
  .flatMap((file) =>
    [...read(KERNELS, file).matchAll(/^KERNEL (\w+)/gm)].map(([, name]) => ({ file, name })),
  );

const ptx = new Map();
function nvcc({ path }) {
  const compiler = join(process.env.CV_CUDA_TOOLKIT, 'bin/nvcc');
  const args = ['--ptx', '--gpu-architecture=sm_75', '--fmad=false', '-o', `${path}.ptx`, path];
  if (!ptx.has(path))
    ptx.set(
      path,
      promisify(execFile)(compiler, args).then(() => read(`${path}.ptx`)),
    );
  return ptx.get(path);
}

test.concurrent.for(entries)(
  '$name of $file has run, and nvcc makes PTX of it',
  async ({ file, name }) => {
    const program = programs.find(
      ({ source, ran }) => ran.includes(name) && source.includes(`"${file}"`),
    );
    expect(program, 'no device test launches it').toBeDefined();
    expect(await nvcc(program)).toMatch(new RegExp(`\\.target sm_75[^]*\\.entry ${name}\\(`));
  },
);

test('NVRTC makes machine code of every program that ran', { timeout: 900_000 }, () => {
  const { compileForCuda } = loadDeviceAddon();
  const formats = programs.map(({ source }) => compileForCuda(75, source).toString('latin1', 1, 4));
  expect(new Set(formats)).toEqual(new Set(['ELF']));
});

test('for a GPU that is newer than it knows, NVRTC makes PTX', () => {
  const { compileForCuda } = loadDeviceAddon();
  expect(compileForCuda(990, programs[0].source).toString()).toContain('.entry');
  expect(() => compileForCuda(75, 'int broken = ;')).toThrow('expected an expression');
});
