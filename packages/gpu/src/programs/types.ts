/** The names of depths in a kernel's source. */
import { CV_32S, CV_64F, type Depth } from '@cv/core';

const NAMES = ['u8', 'i8', 'u16', 'i16', 'i32', 'f32', 'f64'] as const;

export type TypeName = (typeof NAMES)[number];

/** The type of a matrix's values. */
export const typeOf = ({ depth }: { readonly depth: Depth }): TypeName => NAMES[depth];

/** An integer type as wide as a matrix's values, for a kernel that only moves them. */
export function bitsOf(mat: { elemSize1(): number }): string {
  return `u${8 * mat.elemSize1()}`;
}

/** The float that holds every value of these matrices exactly, as the host's `FloatFor` does. */
export function floatFor(...matrices: readonly { readonly depth: Depth }[]): 'f32' | 'f64' {
  return matrices.some(({ depth }) => depth === CV_32S || depth === CV_64F) ? 'f64' : 'f32';
}
