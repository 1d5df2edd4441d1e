import {
  CV_8UC1,
  CV_8UC3,
  CV_8UC4,
  CV_16UC1,
  CV_16UC3,
  CV_32FC1,
  CV_32FC2,
  CV_32FC3,
  Mat,
  toPoints,
} from '@cv/core';
import {
  blur,
  COLOR_GRAY2BGRA,
  cvtColor,
  dilate,
  GaussianBlur,
  INTER_AREA,
  INTER_LINEAR,
  resize,
} from '@cv/imgproc';
import {
  asView,
  expectThreadsAgree,
  forAll,
  loadAsset,
  noise,
  oddShapes,
  opencv,
  photo,
  random,
} from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { applied, inverseOf, product } from '../camera/matrix3.js';
import { rotationMatrix } from '../camera/rotation.js';
import {
  CALIB_CB_ASYMMETRIC_GRID,
  CALIB_CB_CLUSTERING,
  CALIB_CB_FAST_CHECK,
  CALIB_CB_PLAIN,
  CALIB_CB_SYMMETRIC_GRID,
  drawChessboardCorners,
  findChessboardCorners,
  findCirclesGrid,
} from './index.js';

const grid = ([width, height], at = (x, y) => [x, y]) =>
  Array.from({ length: width * height }, (_, i) => at(i % width, Math.floor(i / width)));

/** A picture of a pattern, and where its points are in it. A unit is `step` pixels at the middle. */
function render({ points, isDark }, { spin = 0, tilt = [0, 0], step = 16, side = 230 } = {}) {
  const middle = [0, 1].map((axis) => Math.max(...points.map((point) => point[axis])) / 2);
  const r = product(rotationMatrix([...tilt, 0]), rotationMatrix([0, 0, spin]));
  const H = product(
    product(
      [16 * step, 0, side / 2, 0, 16 * step, side / 2, 0, 0, 1],
      [r[0], r[1], 0, r[3], r[4], 0, r[6], r[7], 16],
    ),
    [1, 0, -middle[0], 0, 1, -middle[1], 0, 0, 1],
  );
  const [a, b, c, d, e, f, g, h, i] = inverseOf(H);
  const image = Mat.zeros([side, side + 1]);
  const { data } = image;
  for (let pixel = 0; pixel < data.length; pixel++) {
    let dark = 0;
    // Eight samples, none of which shares a row or a column with another.
    for (let k = 0; k < 8; k++) {
      const x = (pixel % image.cols) + (k - 3.5) / 8;
      const y = Math.floor(pixel / image.cols) + (((3 * k) % 8) - 3.5) / 8;
      const w = g * x + h * y + i;
      dark += isDark((a * x + b * y + c) / w, (d * x + e * y + f) / w);
    }
    data[pixel] = 220 - 24 * dark;
  }
  const truth = points
    .map(([x, y]) => applied(H, [x, y, 1]))
    .map(([x, y, w]) => ({ x: x / w, y: y / w }));
  return { image: GaussianBlur(image, [3, 3], 0.7), truth };
}

const chessboard = ([width, height]) => ({
  points: grid([width, height]),
  isDark: (x, y) =>
    x > -1 && y > -1 && x < width && y < height && ((Math.floor(x) + Math.floor(y)) & 1) === 0,
});

function circles(size, isStaggered = false) {
  const points = grid(size, (x, y) => (isStaggered ? [2 * x + (y % 2), y] : [x, y]));
  const present = new Set(points.map(([x, y]) => x * 100 + y));
  const isDark = (x, y) => {
    const [column, row] = [Math.round(x), Math.round(y)];
    return (
      (x - column) ** 2 + (y - row) ** 2 < (isStaggered ? 0.2 : 0.1) &&
      present.has(column * 100 + row)
    );
  };
  return { points, isDark };
}

function farthest(found, truth) {
  expect(found.rows).toBe(truth.length);
  return Math.max(
    ...toPoints(found).map(({ x, y }, i) => Math.hypot(x - truth[i].x, y - truth[i].y)),
  );
}

describe('findChessboardCorners', async () => {
  const names = ['left01', 'left02', 'left03', 'right01', 'right02', 'right03'];
  const photos = await Promise.all(names.map((name) => loadAsset(`${name}.jpg`)));
  const cornersIn = (image) =>
    toPoints(
      opencv`cv2.cornerSubPix(${image}, cv2.findChessboardCorners(${image}, (9, 6))[1], (6, 6), (-1, -1), (3, 40, 1e-3))`,
    );

  test.each(names.map((name, i) => [name, i]))(
    "finds OpenCV's corners in %s, in its order",
    (_, i) => {
      const { found, corners } = findChessboardCorners(photos[i], [9, 6]);
      expect([found, corners.type, corners.cols]).toEqual([true, CV_32FC2, 1]);
      expect(farthest(corners, cornersIn(photos[i]))).toBeLessThan(0.5);
    },
  );

  const mapped = (image, change) => {
    const result = image.clone();
    result.data.set(
      Uint8ClampedArray.from(image.data, (value, i) => change(value, i % 640, Math.floor(i / 640))),
    );
    return result;
  };
  const next = random(5);

  test.each([
    ['out of focus', 1, (image) => GaussianBlur(image, [0, 0], 3)],
    ['shaken', 1, (image) => blur(image, [9, 1])],
    ['noisy', 1, (image) => mapped(image, (value) => value + 100 * (next() - 0.5))],
    ['dim', 1, (image) => mapped(image, (value) => value / 25 + 10 + 3 * next())],
    [
      'half in shadow',
      1,
      (image) =>
        mapped(image, (value, x, y) => value * (0.65 + 0.35 * Math.tanh((x + y - 520) / 4))),
    ],
    ['overexposed', 1, (image) => dilate(image, null, { iterations: 3 })],
    ['small', 1 / 4, (image) => resize(image, [160, 120], { interpolation: INTER_AREA })],
    ['large', 3, (image) => resize(image, [1920, 1440], { interpolation: INTER_LINEAR })],
  ])('finds a board that is %s', (_, scale, spoil) => {
    const truth = cornersIn(photos[0]).map(({ x, y }) => ({
      x: (x + 0.5) * scale - 0.5,
      y: (y + 0.5) * scale - 0.5,
    }));
    const { found, corners } = findChessboardCorners(spoil(photos[0]), [9, 6]);
    expect(found).toBe(true);
    expect(farthest(corners, truth)).toBeLessThan(0.8 * Math.max(scale, 0.5));
  });

  test('starts at a dark square however an odd by even board is turned', () => {
    const angle = (most) =>
      fc.integer({ min: -100, max: 100 }).map((percent) => (most * percent) / 100);
    forAll(
      [fc.constantFrom([7, 4], [4, 7], [6, 5]), angle(Math.PI), angle(0.7), angle(0.7)],
      (size, spin, ...tilt) => {
        const { image, truth } = render(chessboard(size), { spin, tilt });
        expect(farthest(findChessboardCorners(image, size).corners, truth)).toBeLessThan(0.25);
      },
      15,
    );
  });

  test.each([
    [3, 3],
    [7, 7],
    [8, 6],
  ])('takes a board of %d×%d to be upright', (...size) => {
    for (const spin of [-0.6, 0, 0.6, Math.PI]) {
      const { image, truth } = render(chessboard(size), { spin });
      const order = spin === Math.PI ? truth.reverse() : truth;
      expect(farthest(findChessboardCorners(image, size).corners, order)).toBeLessThan(0.1);
    }
  });

  test('finds neither a part of a board, nor a board that is partly hidden', () => {
    for (const size of [
      [8, 6],
      [9, 5],
      [3, 3],
      [10, 6],
    ])
      expect(findChessboardCorners(photos[0], size).found).toBe(false);
    const { found, corners } = findChessboardCorners(photos[0].colRange(0, 460), [9, 6]);
    const piece = toPoints(corners);
    const isInPiece = (a) => piece.some((b) => Math.hypot(a.x - b.x, a.y - b.y) < 4);
    expect([found, cornersIn(photos[0]).filter(isInPiece).length]).toEqual([false, 7 * 6]);
  });

  test('finds nothing where there is no board', () => {
    const dark = noise([540, 960], CV_8UC1, { low: 5, high: 20 });
    for (const image of [
      photo([256, 256], CV_8UC3),
      dark,
      noise([300, 300]),
      Mat.zeros([50, 50]),
    ]) {
      const { found, corners } = findChessboardCorners(image, [3, 3]);
      expect([found, corners.rows]).toEqual([false, 0]);
    }
    forAll([oddShapes], (shape) =>
      expect(findChessboardCorners(asView(noise(shape)), [3, 3]).found).toBe(false),
    );
  });

  test('gives the same from colour, from a view and on any number of threads', () => {
    const find = (image) => findChessboardCorners(image, [9, 6]).corners;
    expect(find(cvtColor(photos[1], COLOR_GRAY2BGRA))).toMatchMat(find(photos[1]));
    expect(find(asView(photos[1]))).toMatchMat(find(photos[1]));
    expectThreadsAgree(() => find(photos[1]));
  });

  test('does less under CALIB_CB_FAST_CHECK and CALIB_CB_PLAIN', () => {
    const tiny = render(chessboard([7, 4]), { step: 4.3, side: 60 }).image;
    const dim = photos[0].convertTo(CV_8UC1, { alpha: 1 / 64 });
    for (const [image, size, flags] of [
      [tiny, [7, 4], CALIB_CB_FAST_CHECK],
      [dim, [9, 6], CALIB_CB_PLAIN | 2],
    ]) {
      expect(findChessboardCorners(image, size).found).toBe(true);
      expect(findChessboardCorners(image, size, { flags }).found).toBe(false);
    }
  });

  test('names what is wrong', () => {
    expect(() => findChessboardCorners(photos[0], [2, 6])).toThrowCvError(
      'BAD_ARGUMENT',
      'at least 3',
    );
    expect(() => findChessboardCorners(photo([40, 40], CV_16UC1), [9, 6])).toThrowCvError(
      'BAD_TYPE',
      'CV_8U',
    );
    expect(() => findChessboardCorners(photos[0], [9, 6], { flags: 64 })).toThrowCvError(
      'BAD_ARGUMENT',
      'flags',
    );
  });
});

describe('findCirclesGrid', () => {
  test.each([
    [[7, 5], CALIB_CB_SYMMETRIC_GRID, 0.3],
    [[5, 5], CALIB_CB_SYMMETRIC_GRID, -0.3],
    [[4, 7], CALIB_CB_ASYMMETRIC_GRID, 0.3],
    [[4, 7], CALIB_CB_ASYMMETRIC_GRID, 2.5],
  ])('agrees with OpenCV on %j with flags %d, turned by %d', (size, flags, spin) => {
    const { image } = render(circles(size, flags === CALIB_CB_ASYMMETRIC_GRID), {
      spin,
      tilt: [0.3, 0],
      step: 20,
    });
    // The picture is rounded, so that it is the same on every backend.
    const crisp = Mat.wrap(
      image.data.map((value) => (value > 127 ? 220 : 30)),
      image.shape,
    );
    expect(findCirclesGrid(crisp, size, { flags }).centers).toMatchMat(
      opencv`cv2.findCirclesGrid(${crisp}, ${size}, flags=${flags})[1]`,
      { tolerance: 0.01 },
    );
  });

  test.each([
    [1, 0.3],
    [-0.7, 0.8],
    [0, -1.05],
  ])('follows a grid that is tilted by (%d, %d)', (...tilt) => {
    for (const flags of [CALIB_CB_SYMMETRIC_GRID, CALIB_CB_ASYMMETRIC_GRID | CALIB_CB_CLUSTERING]) {
      const size = flags === CALIB_CB_SYMMETRIC_GRID ? [7, 5] : [4, 7];
      const { image, truth } = render(circles(size, flags !== 1), {
        tilt,
        spin: 0.2,
        step: 30,
        side: 320,
      });
      expect(farthest(findCirclesGrid(image, size, { flags }).centers, truth)).toBeLessThan(0.6);
    }
  });

  test('finds a grid through heavy grain', () => {
    const { image, truth } = render(circles([7, 5]), { spin: 0.2, step: 24 });
    const next = random(3);
    const grainy = Uint8ClampedArray.from(
      image.data,
      (value) => 45 + 0.6 * value + 150 * (next() - 0.5),
    );
    const { found, centers } = findCirclesGrid(
      Mat.wrap(Uint8Array.from(grainy), image.shape),
      [7, 5],
    );
    expect(found).toBe(true);
    expect(farthest(centers, truth)).toBeLessThan(1.5);
  });

  const detectorOf = (points) => ({
    detect: () => points.map(([x, y]) => ({ pt: { x, y }, size: 8 })),
  });
  const blank = Mat.zeros([10, 10]);

  test("picks the grid out of the caller's blobs, strays and all", () => {
    const next = random(2);
    const centres = grid([6, 4], (x, y) => [100 + 20 * x, 100 + 20 * y]);
    const strays = grid([30, 1], () => [400 * next(), 200 + 200 * next()]);
    const blobDetector = detectorOf([...strays, [80, 120], ...centres.toReversed()]);
    expect(findCirclesGrid(blank, [6, 4], { blobDetector }).centers.toArray().flat()).toEqual(
      centres,
    );
  });

  test('finds no grid of another size or kind', () => {
    const blobDetector = detectorOf(grid([6, 4], (x, y) => [20 * x, 20 * y]));
    for (const [size, flags] of [
      [[5, 4], 1],
      [[6, 3], 1],
      [[6, 5], 1],
      [[6, 4], 2],
      [[4, 6], 2],
    ]) {
      const { found, centers } = findCirclesGrid(blank, size, { blobDetector, flags });
      expect([found, centers.rows]).toEqual([false, 0]);
    }
    expect(findCirclesGrid(photo([200, 200]), [4, 3]).found).toBe(false);
    expect(() => findCirclesGrid(blank, [4, 3], { flags: 3 })).toThrowCvError(
      'BAD_ARGUMENT',
      'both',
    );
  });
});

describe('drawChessboardCorners', () => {
  const corners = Mat.wrap(
    Float32Array.from(grid([2, 8], (x, y) => [8.3 + 20 * x + y, 7.6 + 9 * y]).flat()),
    [16, 1],
    2,
  );

  test.each([
    [CV_16UC3, true],
    [CV_32FC3, false],
    [CV_16UC1, false],
    [CV_32FC1, true],
  ])('draws as OpenCV does on type %d, found: %j', (type, found) => {
    const image = Mat.zeros([75, 45], type);
    const expected = opencv`cv2.drawChessboardCorners(${image}, (2, 8), ${corners}, ${found})`;
    expect(drawChessboardCorners(image, [2, 8], corners, found)).toBe(image);
    expect(image).toMatchMat(expected, { tolerance: 1e-6 });
  });

  test('draws opaque marks, and nothing for no corners', () => {
    const image = Mat.zeros([20, 20], CV_8UC4);
    expect(drawChessboardCorners(image, [2, 8], [], false).data.some(Boolean)).toBe(false);
    expect(drawChessboardCorners(image, [2, 8], [[9, 9]], false).pixel(9, 9)[3]).toBeGreaterThan(
      200,
    );
    expect(() => drawChessboardCorners(image, [2, 8], [[9, 9]], true)).toThrowCvError(
      'BAD_SIZE',
      '16 points',
    );
  });
});
