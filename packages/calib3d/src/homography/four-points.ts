/** Below this, twice a triangle's area in normalised units, its corners count as collinear. */
const MIN_AREA = 1e-9;

/**
 * The homography through four pairs, or null. `values` holds rows of x, y, u and v, `count` long.
 *
 * With p and q the homogeneous source and target points, and (i, j, k) each rotation of the first
 * three, H = Σ (|q₃ qⱼ qₖ| / |p₃ pⱼ pₖ|) qᵢ (pⱼ × pₖ)ᵀ: term i sends pᵢ to qᵢ and the other two to
 * zero, and the weights send p₃ to q₃.
 *
 * A plane seen from one side keeps the winding of all its triangles or reverses them all, so a
 * sample that does neither holds an outlier (Márquez-Neila et al., 2016).
 */
export function fourPointHomography(
  values: ArrayLike<number>,
  count: number,
  sample: readonly number[],
): number[] | null {
  const h = [0, 0, 0, 0, 0, 0, 0, 0, 0];
  const last = sample[3];
  let sourceTotal = 0;
  let targetTotal = 0;
  let winding = 0;
  for (let n = 0; n < 3; n++) {
    const i = sample[n];
    const j = sample[(n + 1) % 3];
    const k = sample[(n + 2) % 3];
    const sourceArea = area(values, 0, count, last, j, k);
    const targetArea = area(values, 2 * count, 3 * count, last, j, k);
    winding ||= Math.sign(sourceArea * targetArea);
    if (!isSound(sourceArea, targetArea, winding)) return null;
    sourceTotal += sourceArea;
    targetTotal += targetArea;

    const weight = targetArea / sourceArea;
    const a = weight * (values[count + j] - values[count + k]);
    const b = weight * (values[k] - values[j]);
    const c = weight * (values[j] * values[count + k] - values[k] * values[count + j]);
    for (let row = 0; row < 3; row++) {
      const q = row < 2 ? values[(2 + row) * count + i] : 1;
      h[3 * row] += q * a;
      h[3 * row + 1] += q * b;
      h[3 * row + 2] += q * c;
    }
  }
  // The three triangles at the fourth point add up to the one without it.
  return isSound(sourceTotal, targetTotal, winding) ? h : null;
}

function isSound(sourceArea: number, targetArea: number, winding: number): boolean {
  return (
    Math.min(Math.abs(sourceArea), Math.abs(targetArea)) > MIN_AREA &&
    sourceArea * targetArea * winding > 0
  );
}

/** Twice the signed area of the triangle i, j, k, whose coordinates start at `x` and `y`. */
function area(
  values: ArrayLike<number>,
  x: number,
  y: number,
  i: number,
  j: number,
  k: number,
): number {
  return (
    (values[x + j] - values[x + i]) * (values[y + k] - values[y + i]) -
    (values[y + j] - values[y + i]) * (values[x + k] - values[x + i])
  );
}
