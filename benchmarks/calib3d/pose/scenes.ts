/** Seeded correspondences with a known answer, for the benchmarks of speed and of accuracy. */
import { projectPoints } from '@cv/calib3d';
import { type InputArray, perspectiveTransform, RNG, toPoints } from '@cv/core';

export type Points = number[][];

export const CAMERA_MATRIX = [
  [800, 0, 640],
  [0, 800, 480],
  [0, 0, 1],
];
const [WIDTH, HEIGHT] = [1280, 960];

export interface Conditions {
  count: number;
  /** The share of the points that are matched to a random pixel. */
  outliers?: number;
  /** The standard deviation in pixels, on each axis. */
  noise?: number;
  /** Whether that is from 1 to 3.6 times as much for each point, as on the levels of a pyramid. */
  uneven?: boolean;
  /** The share of the points that lie on one plane. */
  planar?: number;
}

/** The points that a method is given, and the same without noise or outliers. */
export interface Scene {
  first: Points;
  second: Points;
  exact: [Points, Points];
}

export const listOf = (points: InputArray): Points => toPoints(points).map(({ x, y }) => [x, y]);

export const pixelsOf = (
  points: Points,
  rvec: InputArray,
  tvec: InputArray,
  lens: number[] | null = null,
): Points => listOf(projectPoints(points, rvec, tvec, CAMERA_MATRIX, lens).imagePoints);

/** Makes one scene. */
class Maker {
  readonly #rng: RNG;

  constructor(
    private readonly conditions: Conditions,
    seed: number,
  ) {
    this.#rng = new RNG(0x9e3779b97f4a7c15n * BigInt(seed + 1));
  }

  within(size: number): number {
    return size * (this.#rng.next() / 2 ** 31 - 1);
  }

  vector = (size: number): number[] => [0, 1, 2].map(() => this.within(size));
  pixel = (): number[] => [WIDTH, HEIGHT].map((side) => side / 2 + this.within(side / 2));
  isAmong = (share = 0): boolean => this.within(0.5) + 0.5 < share;

  /** Points about the origin that fill most of the view from a distance of 6. */
  cloud(): Points {
    return Array.from({ length: this.conditions.count }, () => {
      const [x, y, z] = [this.within(3), this.within(2.2), this.within(2)];
      return [x, y, this.isAmong(this.conditions.planar) ? 0 : z];
    });
  }

  noisy(pixels: Points): Points {
    const { noise = 0.5, uneven } = this.conditions;
    return pixels.map((pixel) => {
      const sigma = uneven ? noise * 1.2 ** (3.5 + this.within(3.5)) : noise;
      return pixel.map((value) => value + this.#rng.gaussian(sigma));
    });
  }

  spoilt(pixels: Points): Points {
    return this.noisy(pixels).map((pixel) =>
      this.isAmong(this.conditions.outliers) ? this.pixel() : pixel,
    );
  }
}

/** Points in space, and their pixels. */
export function poseScene(conditions: Conditions, seed = 0, lens: number[] | null = null): Scene {
  const maker = new Maker(conditions, seed);
  const points = maker.cloud();
  const pixels = pixelsOf(
    points,
    maker.vector(0.5),
    [maker.within(0.5), maker.within(0.5), 7],
    lens,
  );
  return { first: points, second: maker.spoilt(pixels), exact: [points, pixels] };
}

/** The pixels of points in space, in two views. */
export function stereoScene(conditions: Conditions, seed = 0): Scene {
  const maker = new Maker(conditions, seed);
  const points = maker.cloud();
  const first = pixelsOf(points, [0, 0, 0], [0, 0, 7]);
  const second = pixelsOf(points, maker.vector(0.3), [1 + maker.within(0.5), maker.within(0.5), 7]);
  return { first: maker.noisy(first), second: maker.spoilt(second), exact: [first, second] };
}

/** Pixels, and where a homography takes them. */
export function planeScene(conditions: Conditions, seed = 0): Scene {
  const maker = new Maker(conditions, seed);
  const first = Array.from({ length: conditions.count }, maker.pixel);
  const homography = [
    [0.9 + maker.within(0.1), maker.within(0.2), maker.within(50)],
    [maker.within(0.2), 0.9 + maker.within(0.1), maker.within(50)],
    [maker.within(2e-4), maker.within(2e-4), 1],
  ];
  const second = listOf(perspectiveTransform([first], homography));
  return { first, second: maker.spoilt(second), exact: [first, second] };
}
