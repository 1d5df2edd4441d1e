/** Names such as `frames/%04d.png`, which stand for numbered images. */

const NUMBERED_IMAGE = /^(.*)%0?(\d?)d([^/\\]*\.(?:png|jpe?g|webp|tiff?|bmp|p[bgpn]m))$/is;

export interface Pattern {
  /** What comes before and after the number. */
  readonly head: string;
  readonly tail: string;
  name(number: number): string;
}

/** The pattern in the last part of `path`, if it has one and names images. */
export function readPattern(path: string): Pattern | undefined {
  const [, head, digits, tail] = path.match(NUMBERED_IMAGE) ?? [];
  if (head === undefined) return undefined;
  return { head, tail, name: (number) => head + `${number}`.padStart(Number(digits), '0') + tail };
}
