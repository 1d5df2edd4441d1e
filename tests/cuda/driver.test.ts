// The driver layer beside NVIDIA's and Khronos's headers, and on a simulation of NVIDIA's driver.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { temporaryFolder } from '@cv/testing';
import { inProcess } from '@cv/testing/device';
import { expect, test } from 'vitest';

const cwd = fileURLToPath(new URL('../../cuda', import.meta.url));

function compile(...args) {
  const flags = [
    '-std=c++20',
    '-Wall',
    '-I.',
    '-isystem',
    join(process.env.CV_CUDA_TOOLKIT, 'include'),
  ];
  const { status, stderr } = spawnSync('c++', [...flags, ...args], { cwd, encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
}

test("every declaration agrees with the vendors' headers", () => {
  compile('-fsyntax-only', 'checks/declarations.cc');
});

test('matrices travel through the CUDA driver API', () => {
  const library = join(temporaryFolder(), 'libcuda.so');
  compile('-shared', '-fPIC', '-o', library, 'checks/simulated_driver.cc');
  const seen = inProcess(
    `import { countNonZero, compare, CMP_NE, Mat, onKernel, randu, Stream } from '@cv/core';
    import * as gpu from '@cv/gpu';
    const image = randu(Mat.zeros([50, 300]), 0, 256);
    const wrong = (a, b) => countNonZero(compare(a, b, CMP_NE));
    const failureOf = (work) => { try { work(); } catch ({ code, message }) { return code + ' ' + message; } };
    const backends = new Set();
    const stop = onKernel(({ backend }) => backends.add(backend));
    const mat = new gpu.GpuMat(image);
    const [view, reshaped] = [mat.roi([3, 4, 200, 30]).download(), mat.reshape(1, 1).download()];
    const stream = new Stream();
    const dst = new gpu.HostMem([50, 300]).createMatHeader();
    mat.clone().download({ dst, stream });
    await stream.waitForCompletion();
    stop();
    const info = new gpu.DeviceInfo();
    console.log(JSON.stringify({
      backends: [...backends],
      wrong: [wrong(view, image.roi([3, 4, 200, 30])), wrong(reshaped, image.reshape(1, 1)), wrong(dst, image)],
      info: { ...info, count: gpu.getCudaEnabledDeviceCount(), total: info.totalMemory(), isFull: info.freeMemory() < 2 ** 25 },
      targets: [gpu.TargetArchs.hasPtx(7, 5), gpu.TargetArchs.has(2, 0), gpu.TargetArchs.hasEqualOrGreater(2, 0)],
      failures: [() => new gpu.GpuMat(Mat.zeros([6000, 6000])), () => mat.setTo(1)].map(failureOf),
    }))`,
    { CV_CUDA_LIBRARY: library },
  );
  expect(seen).toEqual({
    backends: ['cuda'],
    wrong: [0, 0, 0],
    info: {
      deviceID: 0,
      name: 'Simulated',
      driver: 'cuda',
      kind: 'gpu',
      majorVersion: 7,
      minorVersion: 5,
      multiProcessorCount: 12,
      count: 1,
      total: 2 ** 26,
      isFull: false,
    },
    targets: [true, false, true],
    failures: [
      'OUT_OF_MEMORY copy: the device is out of memory',
      'KERNEL_FAILED fill: CUDA error 500: simulated',
    ],
  });
});
