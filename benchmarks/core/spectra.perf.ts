import {
  CV_32F,
  CV_32FC2,
  CV_64F,
  DFT_COMPLEX_OUTPUT,
  DFT_SCALE,
  dct,
  dft,
  idft,
  mulSpectrums,
} from '@cv/core';
import { extra, growth, noise, photo, workload } from '../harness/index.js';

const square = (side: number, type: number) => () => ({
  src: photo(type, { size: { width: side, height: side } }),
});
const forward = { python: 'cv2.dft(src)', opencvjs: 'cv.dft(src, dst)' };
const like = 'dft 1024²';

workload(like, { inputs: square(1024, CV_32F), ours: ({ src }) => dft(src), ...forward });

for (const [name, inputs] of [
  ['1024² 64F', square(1024, CV_64F)],
  ['1024² complex', () => ({ src: noise([1024, 1024], CV_32FC2) })],
  ['1080p', () => ({ src: photo(CV_32F) })],
  ['1021², a prime', square(1021, CV_32F)],
  ['1×2²⁰', () => ({ src: noise([1, 2 ** 20], CV_32F) })],
] as const) {
  extra(`dft ${name}`, { inputs, ours: ({ src }) => dft(src), ...forward, like });
}

for (const [name, shape] of [
  ['1×1024', [1, 1024]],
  ['64²', [64, 64]],
] as const) {
  extra(`dft ${name}`, {
    inputs: () => ({ src: noise(shape, CV_32F) }),
    ours: ({ src }) => dft(src),
    ...forward,
  });
}

extra('dft 1024², complex output', {
  inputs: square(1024, CV_32F),
  ours: ({ src }) => dft(src, { flags: DFT_COMPLEX_OUTPUT }),
  python: 'cv2.dft(src, flags=cv2.DFT_COMPLEX_OUTPUT)',
  like,
});

extra('idft 1024²', {
  inputs: square(1024, CV_32F),
  ours: ({ src }) => idft(src, { flags: DFT_SCALE }),
  python: 'cv2.idft(src, flags=cv2.DFT_SCALE)',
  like,
});

for (const side of [8, 1024]) {
  extra(`dct ${side}²`, {
    inputs: square(side, CV_32F),
    ours: ({ src }) => dct(src),
    python: 'cv2.dct(src)',
  });
}

extra('mulSpectrums 1024²', {
  inputs: () => ({ a: noise([1024, 1024], CV_32F), b: noise([1024, 1024], CV_32F, 2) }),
  ours: ({ a, b }) => mulSpectrums(a, b, 0),
  python: 'cv2.mulSpectrums(a, b, 0)',
  memcpy: true,
});

function primeFrom(start: number): number {
  for (let divisor = 2; divisor * divisor <= start; divisor++) {
    if (start % divisor === 0) return primeFrom(start + 1);
  }
  return start;
}

growth('dft of a prime length', {
  size: { width: 400, height: 250 },
  inputs: ({ width, height }) => {
    const shape = [1, primeFrom(width * height)];
    return { src: noise(shape, CV_32F), dst: noise(shape, CV_32F) };
  },
  ours: ({ src, dst }) => dft(src, { dst }),
});
