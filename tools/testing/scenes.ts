// Points in space and the cameras that see them, worked out here so that they depend on no kernel.
import { random } from './inputs.js';

export const CAMERA_MATRIX = [
  [810, 0, 322],
  [0, 795, 241],
  [0, 0, 1],
];

/** A generator of standard normal values, by Box and Muller's method. */
export function gaussian(seed = 1) {
  const next = random(seed);
  return () => Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next());
}

/** Turns `point` about the rotation vector `rvec`, and adds `tvec`. */
export function moved(point, rvec, tvec = [0, 0, 0]) {
  const angle = Math.hypot(...rvec);
  const axis = rvec.map((value) => value / (angle || 1));
  const along = axis.reduce((sum, value, i) => sum + value * point[i], 0) * (1 - Math.cos(angle));
  return point.map((value, i) => {
    const [j, k] = [(i + 1) % 3, (i + 2) % 3];
    const across = axis[j] * point[k] - axis[k] * point[j];
    return value * Math.cos(angle) + across * Math.sin(angle) + axis[i] * along + tvec[i];
  });
}

/** The pixel of a point in the frame of a camera with `CAMERA_MATRIX` and this lens. */
export function pixelOf([X, Y, Z], [k1, k2, p1, p2, k3] = [0, 0, 0, 0, 0]) {
  const [x, y] = [X / Z, Y / Z];
  const r2 = x * x + y * y;
  const gain = 1 + r2 * (k1 + r2 * (k2 + r2 * k3));
  const bent = [
    x * gain + 2 * p1 * x * y + p2 * (r2 + 2 * x * x),
    y * gain + 2 * p2 * x * y + p1 * (r2 + 2 * y * y),
  ];
  return bent.map((value, i) => CAMERA_MATRIX[i][i] * value + CAMERA_MATRIX[i][2]);
}

/** Points of a box from −1 to 1, whose z is squeezed to `thickness`. */
export function cloud(count, { seed = 1, thickness = 1 } = {}) {
  const next = random(seed);
  return Array.from({ length: count }, () =>
    [1, 1, thickness].map((size) => size * (2 * next() - 1)),
  );
}

/** The first `outliers` pixels go anywhere in the image; the rest get Gaussian noise. */
export function spoilt(pixels, { outliers = 0, noise = 0, seed = 1 } = {}) {
  const [next, normal] = [random(seed + 1000), gaussian(seed + 2000)];
  return pixels.map((pixel, i) =>
    i < outliers ? [640 * next(), 480 * next()] : pixel.map((value) => value + noise * normal()),
  );
}

/** The derivatives of the list `f(values)`, a row for each result, by central differences. */
export function finiteDifferences(f, values, step = 1e-6) {
  const nudged = (i, by) => [...f(values.map((value, j) => value + (i === j ? by : 0)))];
  const columns = values.map((_, i) => {
    const below = nudged(i, -step);
    return nudged(i, step).map((value, k) => (value - below[k]) / (2 * step));
  });
  return columns[0].map((_, k) => columns.map((column) => column[k]));
}
