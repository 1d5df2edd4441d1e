import { CV_8UC1, CV_8UC3, CV_32FC1, CV_32S, CV_MAKETYPE, Mat, Stream } from '@cv/core';
import { asView, DEPTHS, forAll, noise, opencv, random } from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  circle,
  ellipse,
  FILLED,
  fillConvexPoly,
  fillPoly,
  LINE_4,
  LINE_8,
  LINE_AA,
  line,
  polylines,
  rectangle,
} from './index.js';

const drawing = { circle, ellipse, fillConvexPoly, fillPoly, line, polylines, rectangle };

/** Large enough for shapes to be drawn on a view of it. */
const blank = (type = CV_8UC1) => Mat.zeros([61, 75], type);
const ink = (image) => image.data.reduce((sum, value) => sum + value, 0) / 255;

/** Seeded arguments for each shape, which often leaves the image. */
function shapes(seed, unit = 1) {
  const next = random(seed);
  const between = (low, high) => Math.floor((low + next() * (high - low)) * unit);
  const point = () => [between(-15, 90), between(-15, 76)];
  const polygon = (length) => Mat.from(Array.from({ length }, point), CV_32S);
  return {
    line: () => [point(), point()],
    rectangle: () => [point(), point()],
    circle: () => [point(), between(0, 40)],
    ellipse: () => [
      point(),
      [between(0, 40), between(0, 30)],
      ...[30, 10, 300].map((a) => a + Math.floor(next() * 90)),
    ],
    polylines: () => [[polygon(4), polygon(2)], next() < 0.5],
    fillPoly: () => [[polygon(5), polygon(3)]],
    fillConvexPoly: () => [polygon(3)],
  };
}

/** Pixels that differ from OpenCV's, as a share of those that it draws. */
function shareOfDifferences(name, options) {
  const cases = Array.from({ length: 8 }, shapes(7, 2 ** (options.shift ?? 0))[name]);
  const expected = opencv`
    draw = getattr(cv2, ${name})
    np.packbits(np.stack([draw(np.zeros((61, 75), 'uint8'), *args, 1, **${options}) for args in ${cases}])).reshape(1, -1)`
    .data;
  const drawn = cases.flatMap((args) => [...drawing[name](blank(), ...args, 1, options).data]);
  const bits = drawn.map((_, i) => (expected[i >> 3] >> (7 - (i & 7))) & 1);
  // OpenCV's fillPoly inks parts of the first and last columns that a polygon only comes near.
  const counts = (i) => name !== 'fillPoly' || ![0, 74].includes(i % 75);
  return (
    bits.filter((bit, i) => bit !== drawn[i] && counts(i)).length / bits.filter(Boolean).length
  );
}

describe('beside OpenCV', () => {
  test.for([
    ['line', {}],
    ['line', { lineType: LINE_4 }],
    ['line', { shift: 3 }],
    ['polylines', {}],
    ['rectangle', {}],
    ['rectangle', { thickness: 4 }],
    ['rectangle', { thickness: FILLED }],
    ['circle', {}],
    ['circle', { thickness: FILLED }],
    ['ellipse', {}],
    ['fillPoly', {}],
    ['fillPoly', { shift: 2, offset: [12, -8] }],
  ])('%s %j has the same pixels', ([name, options]) => {
    expect(shareOfDifferences(name, options)).toBe(0);
  });

  // These differ only along their edges, so the share falls as they get thicker.
  test.for([
    ['line', { thickness: 2 }, 0.2],
    ['line', { thickness: 9 }, 0.05],
    ['circle', { thickness: 3 }, 0.06],
    ['ellipse', { thickness: 3 }, 0.08],
    ['ellipse', { thickness: FILLED }, 0.04],
    ['fillConvexPoly', {}, 0.02],
  ])('%s %j has nearly the same', ([name, options, share]) => {
    expect(shareOfDifferences(name, options)).toBeLessThan(share);
  });

  test('takes a Rect and a RotatedRect', () => {
    const box = [[30, 28], [40, 20], 27];
    expect(rectangle(blank(), { x: 5, y: 7, width: 30, height: 9 }, 255)).toMatchMat(
      opencv`cv2.rectangle(${blank()}, (5, 7, 30, 9), 255)`,
    );
    expect(ink(rectangle(blank(), [5, 7, 0, 9], 255))).toBe(0);
    expect(ellipse(blank(), box, 255)).toMatchMat(opencv`cv2.ellipse(${blank()}, ${box}, 255)`);
  });
});

describe('anti-aliasing', () => {
  const smooth = { lineType: LINE_AA };

  function distanceToSegment(x, y, [ax, ay], [bx, by]) {
    const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
    const t = Math.min(1, Math.max(0, along || 0));
    return Math.hypot(x - ax - t * (bx - ax), y - ay - t * (by - ay));
  }

  /** Solid within `reach`, and fading over one more pixel. */
  function faded(reach, distance) {
    const image = blank(CV_32FC1);
    const at = (i) => distance(i % image.cols, Math.floor(i / image.cols));
    image.data.set(image.data.map((_, i) => 255 * Math.min(1, Math.max(0, reach + 1 - at(i)))));
    return image.convertTo(CV_8UC1);
  }

  const coordinate = fc.integer({ min: -80, max: 360 }).map((quarters) => quarters / 4);
  const point = fc.tuple(coordinate, coordinate);
  const pens = fc.constantFrom([1, 0], [2, 1], [7, 4]);

  test('a path fades with the distance to it, joints and crossings included', () => {
    forAll(
      [fc.array(point, { minLength: 2, maxLength: 5 }), pens],
      (points, [thickness, reach]) => {
        const distance = (x, y) =>
          Math.min(...points.slice(1).map((end, i) => distanceToSegment(x, y, points[i], end)));
        const drawn = polylines(blank(), [points], false, 255, { ...smooth, thickness });
        expect(drawn).toMatchMat(faded(reach, distance), { tolerance: 1 });
      },
      25,
    );
  });

  test('so do a circle and a disc', () => {
    forAll(
      [point, fc.nat(160), pens],
      ([cx, cy], quarters, [thickness, reach]) => {
        const radius = quarters / 4;
        const outside = (x, y) => Math.hypot(x - cx, y - cy) - radius;
        const draw = (options) => circle(blank(), [cx, cy], radius, 255, { ...smooth, ...options });
        expect(draw({ thickness })).toMatchMat(
          faded(reach, (x, y) => Math.abs(outside(x, y))),
          { tolerance: 1 },
        );
        expect(draw({ thickness: FILLED })).toMatchMat(faded(0, outside), { tolerance: 1 });
      },
      25,
    );
  });

  test('a filled ellipse covers its area, and half a pixel around it', () => {
    const drawn = ellipse(blank(), [37.3, 30.6], [30, 18], 20, 0, 360, 255, {
      ...smooth,
      thickness: FILLED,
    });
    expect(ink(drawn) / (Math.PI * 30.5 * 18.5)).toBeCloseTo(1, 2);
  });

  test('shift and fractions are two ways to say the same', () => {
    const fractions = line(blank(), [3.25, 4.5], [60.75, 50], 255, smooth);
    expect(line(blank(), [13, 18], [243, 200], 255, { ...smooth, shift: 2 })).toMatchMat(fractions);
  });

  test('blends with what was there, in any depth', () => {
    const image = Mat.zeros([3, 5], CV_32FC1).setTo(-2);
    line(image, [0, 0.25], [4, 0.25], 2, smooth);
    expect(image.col(2).toArray()).toEqual([[1], [-1], [-2]]);
  });
});

const names = fc.constantFrom(...Object.keys(shapes(1)));
const lineTypes = fc.constantFrom(LINE_4, LINE_8, LINE_AA);

test('draws the same pixels in any type and in a view, and no others', () => {
  const types = fc.tuple(fc.constantFrom(...DEPTHS), fc.integer({ min: 1, max: 5 }));
  forAll(
    [names, types, fc.nat(), fc.constantFrom(1, 4)],
    (name, [depth, channels], seed, thickness) => {
      const args = shapes(seed)[name]();
      const colour = [11, 22, 33, 44, 55].slice(0, channels);
      const before = noise(blank().shape, CV_MAKETYPE(depth, channels));
      const view = asView(before);
      expect(drawing[name](view, ...args, colour, { thickness })).toBe(view);
      const mask = drawing[name](blank(), ...args, 1, { thickness });
      const whole = (part) => part.adjustROI(1, 1, 1, 2);
      expect(whole(view)).toMatchMat(whole(asView(before.setTo(colour, { mask }))));
    },
  );
});

describe('coordinates far outside the image', () => {
  const [MIN, MAX] = [-(2 ** 31), 2 ** 31 - 1];

  test.for([LINE_4, LINE_8, LINE_AA])('give the visible part with line type %i', (lineType) => {
    const row = line(blank(), [0, 9], [74, 9], 255);
    expect(line(blank(), [MIN, 9], [MAX, 9], 255, { lineType })).toMatchMat(row);
    const all = blank().setTo(255);
    expect(
      fillConvexPoly(
        blank(),
        [
          [MIN, MIN],
          [MAX, MIN],
          [0, MAX],
        ],
        255,
        { lineType },
      ),
    ).toMatchMat(all);
    const filled = { lineType, thickness: FILLED };
    expect(circle(blank(), [0, 0], MAX, 255, filled)).toMatchMat(all);
    expect(ellipse(blank(), [0, 0], [MAX, MAX], 0, 0, 360, 255, filled)).toMatchMat(all);
    expect(line(blank(), [9, 9], [9, 9], 255, { lineType, thickness: 32767 })).toMatchMat(all);
    expect(circle(blank(), [30, 1e9 + 9.01], 1e9 + 0.01, 255, { lineType })).toMatchMat(row);
  });

  test('never reach past a view', () => {
    const coordinate = fc.oneof(
      fc.integer(),
      fc.integer({ min: -3, max: 80 }),
      fc.double({ min: -1, max: 1, noNaN: true }),
    );
    const points = fc.array(fc.tuple(coordinate, coordinate), { minLength: 1, maxLength: 4 });
    forAll(
      [points, lineTypes, fc.constantFrom(1, 2, 900)],
      (pts, lineType, thickness) => {
        const view = asView(blank(CV_8UC3));
        polylines(view, [pts], true, 9, { lineType, thickness });
        fillConvexPoly(view, pts, 9, { lineType });
        circle(view, pts[0], Math.min(MAX, Math.hypot(...pts[0])), 9, { lineType, thickness });
        expect(
          view
            .setTo(77)
            .adjustROI(1, 1, 1, 2)
            .data.every((value) => value === 77),
        ).toBe(true);
      },
      100,
    );
  });
});

test('a polygon inside another makes a hole, and both outlines are drawn', () => {
  const square = (low, high) => [
    [low, low],
    [high, low],
    [high, high],
    [low, high],
  ];
  expect(ink(fillPoly(blank(), [square(10, 40), square(20, 30)], 255))).toBe(31 ** 2 - 9 ** 2);
});

test('a polygon that grazes the image inks only the pixel that it touches', () => {
  const image = fillPoly(
    Mat.zeros([12, 16]),
    [
      [
        [21, 20],
        [19, 0],
        [12, 20],
      ],
    ],
    255,
  );
  expect([ink(image), image.at(11, 15)]).toEqual([1, 255]);
});

test('one point is a dot, and no points are nothing', () => {
  expect(ink(polylines(blank(), [[{ x: 3, y: 4 }], []], false, 255))).toBe(1);
  expect(ink(fillPoly(blank(), [], 255))).toBe(0);
});

test('draws in the turn of a stream', async () => {
  const [image, stream] = [blank(), new Stream()];
  rectangle(image, [0, 0], [9, 9], 255, { thickness: FILLED, stream });
  circle(image, [4, 4], 1, 0, { thickness: FILLED, stream });
  await stream.waitForCompletion();
  expect(ink(image)).toBe(95);
});

test.for([
  [() => line([[0]], [0, 0], [1, 1], 1), 'line: img must be a Mat'],
  [() => line(blank(), [0, 0], [1, 1], 1, 2), 'options must be an object'],
  [
    () => line(blank(), [0, 0], [1, 1], 1, { thickness: -1 }),
    'thickness must be an integer from 0 to 32767',
  ],
  [() => line(blank(), [0, 0], [1, 1], 1, { lineType: 3 }), 'LINE_4, LINE_8 or LINE_AA, got 3'],
  [() => line(blank(), [0, 2 ** 31], [1, 1], 1), 'pt1 must be within the range of 32-bit integers'],
  [() => circle(blank(), [0, 0], -1, 1), 'radius must be a number from 0'],
  [() => circle(blank(), [0, 0], 1, 'red'), 'color must be a number or a list'],
  [() => ellipse(blank(), [0, 0], 5, 0, 0, 360, 1), 'axes must be { width, height }'],
  [
    () =>
      fillPoly(
        blank(),
        [
          [0, 0],
          [5, 5],
        ],
        1,
      ),
    'for one polygon, write [points]',
  ],
  [() => fillPoly(blank(), [[[0, Number.NaN]]], 1), 'each coordinate of pts[0]'],
  [() => polylines(blank(), [], 255), 'isClosed must be true or false'],
])('names the argument that is wrong: %#', ([call, message]) => {
  expect(call).toThrowCvError('BAD_ARGUMENT', message);
});
