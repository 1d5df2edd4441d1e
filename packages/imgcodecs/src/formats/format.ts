/** The formats that the platform's codecs handle. */
export type PlatformFormat = 'JPEG' | 'PNG' | 'WebP' | 'TIFF' | 'GIF' | 'AVIF';

export type Format = PlatformFormat | 'BMP' | 'PNM';

/** How each format starts, with a byte to a character. */
const SIGNATURES: readonly [Format, RegExp][] = [
  ['JPEG', /^\xff\xd8\xff/],
  ['PNG', /^\x89PNG/],
  ['WebP', /^RIFF.{4}WEBP/s],
  ['TIFF', /^(II[*+]\0|MM\0[*+])/],
  ['GIF', /^GIF8[79]a/],
  ['AVIF', /^.{4}ftyp(.{4})*avi[fs]/s],
  ['BMP', /^BM.{13}\0\0\0/s],
  ['PNM', /^P[1-6][\s#]/],
];

/** Bytes as text, one character each. */
export function latin1(bytes: Uint8Array, start: number, length: number): string {
  return String.fromCharCode(...bytes.subarray(start, start + length));
}

/** The format of a file, from its contents. */
export function formatOf(bytes: Uint8Array): Format | undefined {
  const start = latin1(bytes, 0, 32);
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
}
