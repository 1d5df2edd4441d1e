/** The interpolation methods, and the weights that resizing and warping share. */

/** OpenCV's INTER_* values. */
export enum Method {
  Nearest,
  Linear,
  Cubic,
  Area,
  Lanczos4,
  LinearExact,
  NearestExact,
}

/** The neighbours along one axis that an interpolated value depends on. */
export function tapsOf(method: Method): number {
  if (method === Method.Nearest) return 1;
  if (method === Method.Cubic) return 4;
  return method === Method.Lanczos4 ? 8 : 2;
}

/** Keys, "Cubic convolution interpolation for digital image processing" (1981), with a = -0.75. */
function cubic(distance: number): number {
  const a = -0.75;
  const x = Math.abs(distance);
  return x <= 1 ? ((a + 2) * x - (a + 3)) * x * x + 1 : ((a * x - 5 * a) * x + 8 * a) * x - 4 * a;
}

/** sinc(x) sinc(x / 4), up to a constant factor. */
function lanczos(distance: number): number {
  const angle = Math.PI * distance;
  return (Math.sin(angle) * Math.sin(angle / 4)) / (angle * angle);
}

/**
 * The weights of 2 (linear), 4 (cubic) or 8 (Lanczos) neighbours, for a point that lies `fraction`
 * of a pixel past neighbour number taps / 2 - 1. They sum to 1.
 */
export function interpolationWeights(taps: number, fraction: number): number[] {
  const centre = taps / 2 - 1;
  const weights = new Array<number>(taps).fill(0);
  if (taps === 2 || fraction < 1e-9 || fraction > 1 - 1e-9) {
    weights[centre] = 1 - fraction;
    weights[centre + 1] = fraction;
    return weights;
  }
  const shape = taps === 4 ? cubic : lanczos;
  for (let k = 0; k < taps; k++) weights[k] = shape(k - centre - fraction);
  const sum = weights.reduce((total, weight) => total + weight);
  return weights.map((weight) => weight / sum);
}
