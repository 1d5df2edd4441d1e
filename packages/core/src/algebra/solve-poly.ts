import { argumentError, checkInteger, checkOptions } from '../errors/arguments.js';
import type { InputArray } from '../mat/input.js';
import { Mat } from '../mat/mat.js';
import { makeType } from '../mat/types.js';
import { inputCoefficients } from './coefficients.js';
import { REAL_OR_COMPLEX } from './operands.js';

/** The options of {@link solvePoly}. */
export interface SolvePolyOptions {
  /** The most times that the roots are refined. Default: 300. */
  maxIters?: number;
}

/** What {@link solvePoly} returns. */
export interface PolynomialRoots {
  /** How far a root moved in the last refinement, at most: 0 once all have converged. */
  maxDiff: number;
  /** A column of complex values in two channels, in order of their real parts. */
  roots: Mat;
}

/**
 * Every complex root of `coeffs[0] + coeffs[1]·x + coeffs[2]·x² + …`, repeated ones included. The
 * coefficients are CV_32F or CV_64F, with two channels if they are complex. There are as many roots
 * as the true degree, which zeros at the end of `coeffs` do not raise.
 */
export function solvePoly(coeffs: InputArray, options: SolvePolyOptions = {}): PolynomialRoots {
  const fn = 'solvePoly';
  const { mat, values } = inputCoefficients(fn, coeffs, REAL_OR_COMPLEX);
  checkOptions(fn, options);
  const maxIters = checkInteger(fn, 'maxIters', options.maxIters ?? 300, 1);
  const terms = Array.from(
    { length: mat.total() },
    (_, i): Complex => (mat.channels === 1 ? [values[i], 0] : [values[2 * i], values[2 * i + 1]]),
  );
  while (terms.length > 0 && modulus(terms[terms.length - 1]) === 0) terms.pop();
  if (terms.length === 0) throw argumentError(fn, 'coeffs', 'other than all zeros', String(mat));

  const atOrigin = terms.splice(
    0,
    terms.findIndex((term) => modulus(term) > 0),
  );
  const roots = firstGuesses(terms);
  let maxDiff = Infinity;
  for (let i = 0; i < maxIters && maxDiff > 0; i++) maxDiff = refine(terms, roots);
  const sorted = [...atOrigin, ...roots].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return { maxDiff, roots: Mat.from(sorted, makeType(mat.depth, 2)) };
}

type Complex = readonly [re: number, im: number];

const ONE: Complex = [1, 0];
const modulus = (z: Complex): number => Math.hypot(z[0], z[1]);
const roughModulus = (z: Complex): number => Math.abs(z[0]) + Math.abs(z[1]);
const plus = (a: Complex, b: Complex): Complex => [a[0] + b[0], a[1] + b[1]];
const minus = (a: Complex, b: Complex): Complex => [a[0] - b[0], a[1] - b[1]];
const times = (a: Complex, b: Complex): Complex => [
  a[0] * b[0] - a[1] * b[1],
  a[0] * b[1] + a[1] * b[0],
];

function over(a: Complex, b: Complex): Complex {
  const size = roughModulus(b);
  const re = b[0] / size;
  const im = b[1] / size;
  const divisor = re * b[0] + im * b[1];
  return [(a[0] * re + a[1] * im) / divisor, (a[1] * re - a[0] * im) / divisor];
}

/**
 * Points on the circles that the upper convex hull of log |term| predicts for the roots (Bini,
 * "Numerical computation of polynomial zeros by means of Aberth's method", 1996).
 */
function firstGuesses(terms: readonly Complex[]): Complex[] {
  const heights = terms.map((term) => Math.log(modulus(term)));
  const guesses: Complex[] = [];
  for (let from = 0; from < terms.length - 1; from = guesses.length) {
    const slope = (to: number) => (heights[to] - heights[from]) / (to - from);
    let corner = from + 1;
    for (let to = corner; to < terms.length; to++) if (slope(to) >= slope(corner)) corner = to;
    const radius = Math.exp(-slope(corner));
    for (let i = from; i < corner; i++) {
      // The offset breaks the symmetry about the real axis, which the iteration would keep.
      const angle = (2 * Math.PI * i) / (corner - from) + from + 0.7;
      guesses.push([radius * Math.cos(angle), radius * Math.sin(angle)]);
    }
  }
  return guesses;
}

/** One round of Aberth's iteration. Returns the longest step. */
function refine(terms: readonly Complex[], roots: Complex[]): number {
  let longest = 0;
  roots.forEach((root, i) => {
    let pull = logarithmicDerivative(terms, root);
    if (!pull) return;
    for (const other of roots)
      if (other !== root) pull = minus(pull, over(ONE, minus(root, other)));
    const step = over(ONE, pull);
    if (!Number.isFinite(modulus(step))) return;
    roots[i] = minus(root, step);
    longest = Math.max(longest, modulus(minus(roots[i], root)));
  });
  return longest;
}

/** p′(z) / p(z), or null if p(z) is within its rounding error of 0. */
function logarithmicDerivative(terms: readonly Complex[], z: Complex): Complex | null {
  // Outside the unit circle, the reversed polynomial at 1 / z stands in, so that nothing overflows.
  const degree = terms.length - 1;
  const isOutside = modulus(z) > 1;
  const x = isOutside ? over(ONE, z) : z;
  const radius = modulus(x);
  let value: Complex = [0, 0];
  let slope: Complex = [0, 0];
  let bound = 0;
  for (let i = 0; i <= degree; i++) {
    slope = plus(times(slope, x), value);
    value = plus(times(value, x), terms[isOutside ? i : degree - i]);
    bound = bound * radius + roughModulus(value);
  }
  if (modulus(value) <= 2 * Number.EPSILON * bound) return null;
  const ratio = over(slope, value);
  return isOutside ? times(x, minus([degree, 0], times(x, ratio))) : ratio;
}
