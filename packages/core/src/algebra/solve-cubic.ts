import { argumentError } from '../errors/arguments.js';
import type { InputArray } from '../mat/input.js';
import { Mat } from '../mat/mat.js';
import { inputCoefficients } from './coefficients.js';
import { REAL } from './operands.js';

/** What {@link solveCubic} returns. */
export interface CubicRoots {
  /** The number of distinct real roots, or -1 if every number is one. */
  count: number;
  /** 3×1, in the depth of the coefficients: the roots, then zeros. */
  roots: Mat;
}

/**
 * The real roots of `a·x³ + b·x² + c·x + d`. `coeffs` is `[a, b, c, d]`, or `[b, c, d]` where `a` is
 * 1. Leading coefficients may be 0.
 */
export function solveCubic(coeffs: InputArray): CubicRoots {
  const fn = 'solveCubic';
  const { mat, values } = inputCoefficients(fn, coeffs, REAL);
  if (values.length !== 3 && values.length !== 4) {
    throw argumentError(fn, 'coeffs', '3 or 4 values', String(mat), 'BAD_SIZE');
  }
  const [a, b, c, d] = values.length === 3 ? [1, ...values] : values;
  const found = a === 0 ? quadraticRoots(b, c, d) : cubicRoots(b / a, c / a, d / a);
  const count = a === 0 && b === 0 && c === 0 && d === 0 ? -1 : found.length;
  return {
    count,
    roots: Mat.from(
      [0, 1, 2].map((i) => (found[i] ?? 0) + 0),
      mat.type,
    ),
  };
}

/** The root of greater magnitude comes first. It is free of cancellation, and gives the other. */
function quadraticRoots(a: number, b: number, c: number): number[] {
  if (a === 0) return b === 0 ? [] : [-c / b];
  const discriminant = b * b - 4 * a * c;
  if (discriminant < 0) return [];
  const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(discriminant)) / 2;
  return discriminant === 0 ? [q / a] : [q / a, c / q];
}

/** Three roots come as OpenCV gives them: the least, the greatest, the one between. */
function cubicRoots(b: number, c: number, d: number): number[] {
  const root = d === 0 ? 0 : outerRoot(b, c, d);
  // Dividing the root out is stable from the constant end if it is large, and from the other if small.
  const isLarge = Math.abs(root) ** 3 > Math.abs(d);
  const constant = root === 0 ? c : -d / root;
  const linear = isLarge ? (constant - c) / root : b + root;
  const roots = [...new Set([root, ...quadraticRoots(1, linear, constant)])].sort((x, y) => x - y);
  return roots.length === 3 ? [roots[0], roots[2], roots[1]] : roots;
}

/**
 * Newton's method, from a start beyond the roots, from which it moves one way only (Kahan, "To solve
 * a real cubic equation", 1986).
 */
function outerRoot(b: number, c: number, d: number): number {
  const value = (x: number) => ((x + b) * x + c) * x + d;
  const slope = (x: number) => (3 * x + 2 * b) * x + c;
  const inflection = -b / 3;
  const side = Math.sign(value(inflection));
  if (side === 0) return inflection;
  const reach = Math.max(
    Math.cbrt(Math.abs(value(inflection))),
    Math.sqrt(Math.max(-slope(inflection), 0)),
  );
  let x = inflection - side * 1.324718 * reach;
  for (;;) {
    const next = x - value(x) / slope(x);
    if (!(side * next > side * x)) return Math.abs(value(next)) < Math.abs(value(x)) ? next : x;
    x = next;
  }
}
