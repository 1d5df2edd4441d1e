import {
  CV_8UC3,
  CV_32F,
  CV_32FC2,
  CV_32FC3,
  CV_64F,
  DECOMP_CHOLESKY,
  DECOMP_QR,
  eigen,
  GEMM_1_T,
  GEMM_2_T,
  gemm,
  invert,
  mulTransposed,
  PCACompute,
  perspectiveTransform,
  SVDecomp,
  solve,
  transform,
} from '@cv/core';
import { extra, noise, photo, workload } from '../harness/index.js';

const factors = (side: number, type: number) => () => ({
  a: noise([side, side], type),
  b: noise([side, side], type, 2),
});
const symmetric = (side: number, type: number) => () => ({
  a: mulTransposed(noise([2 * side, side], type), true),
});

for (const [type, suffix] of [
  [CV_32F, ''],
  [CV_64F, ' 64F'],
] as const) {
  const declare = type === CV_32F ? workload : extra;
  const like = (name: string) => (type === CV_32F ? {} : { like: name });
  declare(`gemm 512${suffix}`, {
    inputs: factors(512, type),
    ours: ({ a, b }) => gemm(a, b),
    python: 'cv2.gemm(a, b, 1, None, 0)',
    opencvjs: 'cv.gemm(a, b, 1, mat(), 0, dst)',
    ...like('gemm 512'),
  });
  declare(`SVD 300×150${suffix}`, {
    inputs: () => ({ a: noise([300, 150], type) }),
    ours: ({ a }) => SVDecomp(a),
    python: 'cv2.SVDecomp(a)',
    ...like('SVD 300×150'),
  });
  declare(`invert 400${suffix}`, {
    inputs: factors(400, type),
    ours: ({ a }) => invert(a),
    python: 'cv2.invert(a)',
    opencvjs: 'cv.invert(a, dst)',
    ...like('invert 400'),
  });
}

extra('gemm 509, transposed', {
  inputs: factors(509, CV_32F),
  ours: ({ a, b }) => gemm(a, b, { flags: GEMM_1_T | GEMM_2_T }),
  python: 'cv2.gemm(a, b, 1, None, 0, flags=3)',
  like: 'gemm 512',
});

extra('gemm 256, complex', {
  inputs: factors(256, CV_32FC2),
  ours: ({ a, b }) => gemm(a, b),
  python: 'cv2.gemm(a, b, 1, None, 0)',
});

extra('gemm 2000×2000 by a column', {
  inputs: () => ({ a: noise([2000, 2000], CV_32F), b: noise([2000, 1], CV_32F) }),
  ours: ({ a, b }) => gemm(a, b),
  python: 'cv2.gemm(a, b, 1, None, 0)',
});

for (const [name, ours, python] of [
  ['gemm', gemm, 'cv2.gemm(a, b, 1, None, 0)'],
  ['solve', solve, 'cv2.solve(a, b)'],
] as const) {
  extra(`${name} 4×4`, { inputs: factors(4, CV_64F), ours: ({ a, b }) => ours(a, b), python });
}

extra('SVD 9×9', {
  inputs: factors(9, CV_64F),
  ours: ({ a }) => SVDecomp(a),
  python: 'cv2.SVDecomp(a)',
});

extra('SVD 700×700', {
  inputs: factors(700, CV_64F),
  ours: ({ a }) => SVDecomp(a),
  python: 'cv2.SVDecomp(a)',
});

extra('invert 400, Cholesky', {
  inputs: symmetric(400, CV_64F),
  ours: ({ a }) => invert(a, { flags: DECOMP_CHOLESKY }),
  python: 'cv2.invert(a, flags=cv2.DECOMP_CHOLESKY)',
});

extra('solve 2000×200, QR', {
  inputs: () => ({ a: noise([2000, 200], CV_64F), b: noise([2000, 1], CV_64F, 2) }),
  ours: ({ a, b }) => solve(a, b, { flags: DECOMP_QR }),
  python: 'cv2.solve(a, b, flags=cv2.DECOMP_QR)',
});

extra('eigen 100', {
  inputs: symmetric(100, CV_64F),
  ours: ({ a }) => eigen(a),
  python: 'cv2.eigen(a)',
  opencvjs: 'cv.eigen(a, dst, mat())',
});

extra('PCACompute 5000×64', {
  inputs: () => ({ data: noise([5000, 64], CV_32F) }),
  ours: ({ data }) => PCACompute(data),
  python: 'cv2.PCACompute(data, None)',
});

for (const [type, name] of [
  [CV_8UC3, '8UC3'],
  [CV_32FC3, '32FC3'],
] as const) {
  extra(`transform ${name}`, {
    inputs: () => ({ src: photo(type), m: noise([3, 4], CV_32F) }),
    ours: ({ src, m }) => transform(src, m),
    python: 'cv2.transform(src, m)',
    opencvjs: 'cv.transform(src, dst, m)',
    memcpy: true,
  });
}

extra('perspectiveTransform 100,000', {
  inputs: () => ({ points: noise([100_000, 1], CV_32FC2), m: noise([3, 3], CV_64F) }),
  ours: ({ points, m }) => perspectiveTransform(points, m),
  python: 'cv2.perspectiveTransform(points, m)',
  opencvjs: 'cv.perspectiveTransform(points, dst, m)',
});
