import { cofactorsOf, type Matrix3, plus } from '../camera/matrix3.js';

/**
 * The singular matrices among the combinations of `a` and `b`: one or three, or `most` of them. The
 * first is the one farthest from the others, and so the most accurate.
 */
export function singularCombinations(a: Matrix3, b: Matrix3, most = 3): Matrix3[] {
  const ofA = cofactorsOf(a);
  const ofB = cofactorsOf(b);
  // det(a + x b) = c0 + c1 x + c2 x² + c3 x³
  const c0 = a[0] * ofA[0] + a[1] * ofA[1] + a[2] * ofA[2];
  const c3 = b[0] * ofB[0] + b[1] * ofB[1] + b[2] * ofB[2];
  let c1 = 0;
  let c2 = 0;
  for (let i = 0; i < 9; i++) {
    c1 += ofA[i] * b[i];
    c2 += ofB[i] * a[i];
  }
  if (c0 === 0 && c3 === 0)
    return [
      a,
      b,
      plus(
        a.map((x) => x * c2),
        b,
        -c1,
      ),
    ].slice(0, most);
  return Math.abs(c3) >= Math.abs(c0)
    ? cubicRoots(c2 / c3, c1 / c3, c0 / c3, most).map((x) => plus(a, b, x))
    : cubicRoots(c1 / c0, c2 / c0, c3 / c0, most).map((x) => plus(b, a, x));
}

/** The real roots of x³ + b x² + c x + d, by Cardano's and Viète's formulas. */
function cubicRoots(b: number, c: number, d: number, most: number): number[] {
  const shift = b / 3;
  const q = shift * shift - c / 3;
  const r = shift * (shift * shift - c / 2) + d / 2;
  const sign = r < 0 ? 1 : -1;
  const excess = r * r - q * q * q;
  let outer: number;
  if (excess >= 0) {
    const term = Math.cbrt(Math.abs(r) + Math.sqrt(excess));
    outer = term === 0 ? 0 : term + q / term;
  } else {
    const root = Math.sqrt(q);
    outer = 2 * root * Math.cos(Math.acos(Math.min(1, Math.abs(r) / (q * root))) / 3);
  }
  const first = improved(sign * outer - shift, b, c, d);
  if (most === 1) return [first];
  // Dividing the root out is stable from the constant end if it is large, and from the other if small.
  const isLarge = Math.abs(first * first * first) > Math.abs(d);
  const constant = first === 0 ? c : -d / first;
  const linear = isLarge ? (constant - c) / first : b + first;
  const discriminant = linear * linear - 4 * constant;
  if (!(discriminant > 0)) return [first];
  const second = -(linear + (linear < 0 ? -1 : 1) * Math.sqrt(discriminant)) / 2;
  return [first, second, constant / second];
}

/** A step of Newton's method. */
function improved(x: number, b: number, c: number, d: number): number {
  const slope = (3 * x + 2 * b) * x + c;
  return slope === 0 ? x : x - (((x + b) * x + c) * x + d) / slope;
}
