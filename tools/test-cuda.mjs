// `pnpm test:cuda` checks what can be checked of CUDA without a GPU, with NVIDIA's tools from PyPI.
// It compiles the programs that the last run of the device tests used, so it follows `pnpm test`.
import { join } from 'node:path';
import { run } from './build/run.mjs';
import { pythonWith } from './reference/python.mjs';

const WHEELS = ['cuda-nvcc', 'cuda-nvrtc', 'cuda-runtime', 'cuda-crt', 'cuda-cccl', 'nvvm'];

const python = pythonWith(
  'cuda-13',
  WHEELS.map((name) => `nvidia-${name}==13.*`),
);
const sitePackages = run(python, ['-c', 'import site; print(site.getsitepackages()[0])'], {
  quiet: true,
});
const toolkit = join(sitePackages.trim(), 'nvidia/cu13');
run('vitest', ['run', '--project=cuda'], {
  env: { CV_CUDA_TOOLKIT: toolkit, LD_LIBRARY_PATH: join(toolkit, 'lib') },
});
