/** Arithmetic on 3×3 matrices, row by row, where a kernel would cost more than it. */

export type Vector3 = readonly number[];
export type Matrix3 = readonly number[];

/** The matrix with its rows as columns. */
export function transposed(m: Matrix3): number[] {
  return [m[0], m[3], m[6], m[1], m[4], m[7], m[2], m[5], m[8]];
}

/** A matrix times a vector. */
export function applied(m: Matrix3, v: Vector3): number[] {
  return [
    m[0] * v[0] + m[1] * v[1] + m[2] * v[2],
    m[3] * v[0] + m[4] * v[1] + m[5] * v[2],
    m[6] * v[0] + m[7] * v[1] + m[8] * v[2],
  ];
}

/** A matrix times a matrix. */
export function product(a: Matrix3, b: Matrix3): number[] {
  const result = [0, 0, 0, 0, 0, 0, 0, 0, 0];
  for (let row = 0; row < 9; row += 3) {
    for (let col = 0; col < 3; col++)
      result[row + col] = a[row] * b[col] + a[row + 1] * b[col + 3] + a[row + 2] * b[col + 6];
  }
  return result;
}

/** The transposed adjugate, whose product with `m`, entry by entry, sums to three determinants. */
export function cofactorsOf(m: Matrix3): number[] {
  // biome-ignore format: the rows of a matrix
  return [
    m[4] * m[8] - m[5] * m[7], m[5] * m[6] - m[3] * m[8], m[3] * m[7] - m[4] * m[6],
    m[2] * m[7] - m[1] * m[8], m[0] * m[8] - m[2] * m[6], m[1] * m[6] - m[0] * m[7],
    m[1] * m[5] - m[2] * m[4], m[2] * m[3] - m[0] * m[5], m[0] * m[4] - m[1] * m[3],
  ];
}

/** The inverse, whose values are not finite if there is none. */
export function inverseOf(m: Matrix3): number[] {
  const cofactors = cofactorsOf(m);
  const scale = 1 / (m[0] * cofactors[0] + m[1] * cofactors[1] + m[2] * cofactors[2]);
  return transposed(cofactors).map((value) => value * scale);
}
