/** Reads a kernel's parameters from its source, so that a launch can give its arguments by name. */
import { CV_8S, CV_8U, CV_16S, CV_16U, CV_32F, CV_32S, CV_64F, type Depth } from '@cv/core';
import { ARRAY_OF_DEPTH, saturate } from '@cv/core/internal';
import type { Macros } from './sources.js';

/** Turns numbers into the bytes of one of the prelude's types. */
type Encoder = (values: ArrayLike<number>) => ArrayBufferView;

export type DeviceParameter =
  | { readonly kind: 'INPUT' | 'OUTPUT'; readonly name: string }
  | { readonly kind: 'TABLE' | 'number'; readonly name: string; readonly encode: Encoder };

function saturating(depth: Depth): Encoder {
  const List = ARRAY_OF_DEPTH[depth];
  return (values) => {
    if (values instanceof List) return values;
    const list = new List(values.length);
    for (let i = 0; i < values.length; i++) list[i] = saturate(values[i], depth);
    return list;
  };
}

const ENCODERS: Readonly<Record<string, Encoder | undefined>> = {
  u8: saturating(CV_8U),
  i8: saturating(CV_8S),
  u16: saturating(CV_16U),
  i16: saturating(CV_16S),
  i32: saturating(CV_32S),
  int: saturating(CV_32S),
  f32: saturating(CV_32F),
  f64: saturating(CV_64F),
  u32: (values) => Uint32Array.from(values),
  i64: (values) => BigInt64Array.from(Array.from(values, BigInt)),
};

/** A parameter's type must be one of the prelude's, or a macro of the launch that names one. */
export function parametersOf(source: string, entry: string, macros: Macros): DeviceParameter[] {
  const list = new RegExp(`^KERNEL ${entry}\\(([^{]*)\\) \\{`, 'm').exec(source)?.[1];
  if (list === undefined) throw new Error(`the source has no kernel ${entry}`);
  return list.split(/,(?![^(]*\))/).map((text) => {
    const words = text.match(/\w+/g) ?? [];
    const [first, name] = [words[0], words[words.length - 1]];
    if (first === 'INPUT' || first === 'OUTPUT') return { kind: first, name };
    const type = words[words.length - 2];
    const encode = ENCODERS[String(macros[type] ?? type)];
    if (!encode) throw new Error(`the parameter ${name} of ${entry} has the unknown type ${type}`);
    return { kind: first === 'TABLE' ? first : 'number', name, encode };
  });
}
