/** The linear colour spaces, as three rows of three weights and an offset. Blue comes first. */

/** The rows for images in which `middle` stands for no chroma, into the space and out of it. */
export type Matrices = (middle: number, toRgb: boolean) => number[];

const [BLUE, GREEN, RED] = [0.114, 0.587, 0.299];

/** The primaries of ITU-R BT.709, with D65 for white. */
export const xyz: Matrices = (_, toRgb) =>
  (toRgb
    ? [
        [0.055648, -0.204043, 1.057311, 0],
        [-0.969256, 1.875991, 0.041556, 0],
        [3.240479, -1.53715, -0.498535, 0],
      ]
    : [
        [0.180423, 0.35758, 0.412453, 0],
        [0.072169, 0.71516, 0.212671, 0],
        [0.950227, 0.119193, 0.019334, 0],
      ]
  ).flat();

/** A chroma channel: a primary less luma, scaled. */
interface Chroma {
  /** The weights of blue, green and red in the primary. */
  readonly primary: readonly number[];
  readonly scale: number;
  /** What one unit of it adds to blue, green and red. */
  readonly adds: readonly number[];
}

function lumaAndChroma(first: Chroma, second: Chroma): Matrices {
  const luma = [BLUE, GREEN, RED];
  return (middle, toRgb) => {
    if (toRgb) {
      return first.adds.flatMap((a, c) => [1, a, second.adds[c], -middle * (a + second.adds[c])]);
    }
    const row = ({ primary, scale }: Chroma) => [
      ...luma.map((y, c) => scale * (primary[c] - y)),
      middle,
    ];
    return [...luma, 0, ...row(first), ...row(second)];
  };
}

/** ITU-R BT.601 over the full range, as in JPEG. */
export const yCrCb = (): Matrices =>
  lumaAndChroma(
    { primary: [0, 0, 1], scale: 0.713, adds: [0, -0.714, 1.403] },
    { primary: [1, 0, 0], scale: 0.564, adds: [1.773, -0.344, 0] },
  );

/** The YUV of analogue television. */
export const yuv = (): Matrices =>
  lumaAndChroma(
    { primary: [1, 0, 0], scale: 0.492, adds: [2.032, -0.395, 0] },
    { primary: [0, 0, 1], scale: 0.877, adds: [0, -0.581, 1.14] },
  );
