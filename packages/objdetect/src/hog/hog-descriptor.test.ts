import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CV_8UC1, CV_8UC3, CV_8UC4, CV_16UC1, Mat, Stream } from '@cv/core';
import {
  expectThreadsAgree,
  expectViewsAgree,
  forAll,
  noise,
  opencv,
  photo,
  temporaryFolder,
} from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { HOGDescriptor } from '../index.js';

const SMALL = { winSize: [16, 24], blockSize: [8, 8], blockStride: [4, 8], cellSize: [4, 4] };
/** OpenCV's angles are good to about a hundredth of a degree. */
const CLOSE = { tolerance: 1e-3 };
const people = new HOGDescriptor().setSVMDetector(HOGDescriptor.getDefaultPeopleDetector());
const near = (weights) => weights.map((weight) => expect.closeTo(weight, 2));

/** The arguments of OpenCV's constructor. */
function settingsOf({ options: o }) {
  const sizes = [o.winSize, o.blockSize, o.blockStride, o.cellSize].map(Object.values);
  const rest = [o.winSigma, 0, o.L2HysThreshold, o.gammaCorrection, o.nlevels, o.signedGradient];
  return [...sizes, o.nbins, 1, ...rest];
}

function opencvComputes(hog, image, { winStride = [0, 0], padding = [0, 0], locations = [] } = {}) {
  return opencv`cv2.HOGDescriptor(*${settingsOf(hog)}).compute(${image}, ${winStride}, ${padding}, ${locations}).reshape(-1, 1)`;
}

describe('compute', () => {
  test('has the defaults of OpenCV', () => {
    const image = photo([128, 64]);
    expect(people.getDescriptorSize()).toBe(3780);
    expect(people.compute(image)).toMatchMat(
      opencv`cv2.HOGDescriptor().compute(${image}).reshape(-1, 1)`,
      CLOSE,
    );
  });

  test.each([
    [{ gammaCorrection: false }, {}],
    [{ signedGradient: true, nbins: 12 }, { winStride: [8, 16] }],
    [{ nbins: 2, winSigma: 7 }, { winStride: [3, 5] }],
    [
      { blockSize: [12, 6], blockStride: [2, 6], cellSize: [4, 6], nbins: 5 },
      { winStride: [6, 12] },
    ],
    [{ blockSize: [4, 4], blockStride: [12, 10], cellSize: [2, 2] }, { winStride: [12, 10] }],
    [{}, { winStride: [12, 16], padding: [5, 30] }],
    [
      {},
      {
        padding: [4, 4],
        locations: [
          [-3, 1],
          [7, 10],
          [19, -4],
        ],
      },
    ],
  ])('matches OpenCV with %j and %j', (settings, options) => {
    const hog = new HOGDescriptor({ ...SMALL, ...settings });
    const image = photo([34, 33]);
    expect(hog.compute(image, options)).toMatchMat(opencvComputes(hog, image, options), CLOSE);
  });

  test('clips at L2HysThreshold', () => {
    const hog = new HOGDescriptor({ ...SMALL, L2HysThreshold: 0.35 });
    const image = photo([24, 16]);
    // OpenCV keeps the first threshold that a process uses, so this takes a process of its own.
    const expected = opencv`
import subprocess, sys
call = f'cv2.HOGDescriptor(*{${settingsOf(hog)}}).compute(np.uint8({${image}.tolist()})).tolist()'
np.float32(eval(subprocess.check_output([sys.executable, '-c', f'import cv2, numpy as np; print({call})']))).reshape(-1, 1)`;
    expect(hog.compute(image)).toMatchMat(expected, CLOSE);
  });

  test('takes the strongest of three colours, and no alpha', () => {
    const hog = new HOGDescriptor(SMALL);
    const options = { winStride: [8, 8] };
    const image = photo([32, 49], CV_8UC3);
    const descriptors = hog.compute(image, options);
    expect(descriptors).toMatchMat(opencvComputes(hog, image, options), CLOSE);
    expect(hog.compute(photo([32, 49], CV_8UC4), options)).toMatchMat(descriptors);
  });

  test('gives a window the same values alone as in a grid of any size', () => {
    const hog = new HOGDescriptor(SMALL);
    const between = (min, max) => fc.integer({ min, max });
    const arbitraries = [
      between(24, 40),
      between(16, 150),
      between(1, 20),
      fc.constantFrom(CV_8UC1, CV_8UC3),
    ];
    forAll(arbitraries, (rows, cols, step, type) => {
      const image = noise([rows, cols], type);
      const all = hog.compute(image, { winStride: [step, step] });
      const last = [cols - 16, rows - 24].map((room) => room - (room % step));
      expect(all.rowRange(all.rows - hog.getDescriptorSize(), all.rows)).toMatchMat(
        hog.compute(image, { locations: [last] }),
      );
    });
  });

  test('works on views, threads and a stream', async () => {
    const hog = new HOGDescriptor(SMALL);
    expectViewsAgree(photo([30, 41]), (image, options) => hog.compute(image, options));
    expectThreadsAgree(() => hog.compute(photo([200, 200]), { winStride: [16, 8] }));
    const [stream, locations] = [
      new Stream(),
      [
        [0, 0],
        [5, 3],
      ],
    ];
    const queued = hog.compute(photo(), { stream, locations });
    await stream.waitForCompletion();
    expect(queued).toMatchMat(hog.compute(photo(), { locations }));
    expect(hog.compute(photo(), { locations: [] }).shape).toEqual([0, 1]);
  });
});

describe('detection', () => {
  test("has OpenCV's two people detectors", () => {
    const tables = [
      HOGDescriptor.getDefaultPeopleDetector(),
      HOGDescriptor.getDaimlerPeopleDetector(),
    ];
    const exact = (values) => values.reduce((sum, value, i) => sum + value * (i + 1), 0);
    expect(tables.map(exact)).toEqual(
      opencv`[sum(float(w) * (i + 1) for i, w in enumerate(t)) for t in (cv2.HOGDescriptor.getDefaultPeopleDetector(), cv2.HOGDescriptor.getDaimlerPeopleDetector())]`,
    );
  });

  test.each([
    [[0, 0], [0, 0], []],
    [[4, 24], [16, 8], []],
    [
      [0, 0],
      [0, 0],
      [
        [3, 5],
        [200, 0],
        [40, 17],
      ],
    ],
  ])('detect matches OpenCV with %j, %j and %j', (winStride, padding, locations) => {
    const image = photo([150, 230]);
    const [points, weights] = opencv`
hog = cv2.HOGDescriptor(); hog.setSVMDetector(hog.getDefaultPeopleDetector())
[np.array(part).tolist() for part in hog.detect(${image}, -50, ${winStride}, ${padding}, ${locations})]`;
    const searchLocations = locations.length > 0 ? locations : null;
    const found = people.detect(image, { hitThreshold: -50, winStride, padding, searchLocations });
    expect(found.locations.map(Object.values)).toEqual(points);
    expect(found.weights).toEqual(near(weights));
  });

  test("a score is the descriptor's product with the user's detector", () => {
    const hog = new HOGDescriptor(SMALL);
    const size = hog.getDescriptorSize();
    const weights = noise([1, size], 6, { low: -1, high: 1 });
    const image = photo([40, 171]);
    const descriptors = hog.compute(image).data;
    const found = hog.setSVMDetector(weights).detect(image, { hitThreshold: -1e3 }).weights;
    const product = (i) =>
      weights.data.reduce((sum, w, k) => sum + w * descriptors[i * size + k], 0);
    expect(found).toEqual(
      Array.from({ length: descriptors.length / size }, (_, i) => expect.closeTo(product(i), 4)),
    );
  });

  test.each([
    [CV_8UC1, 0, 1.05],
    [CV_8UC3, 2, 1.05],
    [CV_8UC1, 1, 1],
  ])(
    'detectMultiScale matches OpenCV: type %i, threshold %d, scale %d',
    (type, groupThreshold, scale) => {
      const image = photo([200, 170], type);
      const [rects, weights] = opencv`
cv2.setNumThreads(1)
hog = cv2.HOGDescriptor(); hog.setSVMDetector(hog.getDefaultPeopleDetector())
[np.array(part).tolist() for part in hog.detectMultiScale(${image}, -2, (8, 8), (8, 8), ${scale}, ${groupThreshold})]`;
      const options = { hitThreshold: -2, padding: [8, 8], scale, groupThreshold };
      const found = people.detectMultiScale(image, options);
      expect(rects).not.toEqual([]);
      expect(found.objects.map(Object.values)).toEqual(rects);
      expect(found.weights).toEqual(near(weights));
    },
  );

  test('groups by mean shift as OpenCV does', () => {
    const detector = HOGDescriptor.getDefaultPeopleDetector();
    detector[3780] += 2;
    const image = photo([220, 250]);
    const [rects, weights] = opencv`
cv2.setNumThreads(1)
hog = cv2.HOGDescriptor(); weights = hog.getDefaultPeopleDetector(); weights[-1] += 2; hog.setSVMDetector(weights)
[np.array(part).tolist() for part in hog.detectMultiScale(${image}, groupThreshold=0.1, useMeanshiftGrouping=True)]`;
    const found = new HOGDescriptor()
      .setSVMDetector(detector)
      .detectMultiScale(image, { groupThreshold: 0.1, useMeanshiftGrouping: true });
    expect(rects.length).toBeGreaterThan(1);
    expect(found.objects.map(Object.values)).toEqual(rects);
    expect(found.weights).toEqual(near(weights));
  });

  test('gives the same on any number of threads, and nothing in a small image', () => {
    expectThreadsAgree(() => people.detect(photo([256, 256]), { hitThreshold: -3 }));
    expect(people.detectMultiScale(photo([100, 100]))).toEqual({ objects: [], weights: [] });
  });
});

describe('files', () => {
  const settings = {
    ...SMALL,
    winSize: [8, 8],
    nbins: 2,
    winSigma: 3,
    signedGradient: true,
    nlevels: 5,
  };
  const detector = [0.5, -0.25, 1, 2, 3, 4, 5, 6, 0.125];
  const hog = new HOGDescriptor(settings).setSVMDetector(detector);
  const expectSame = (loaded) => {
    expect(loaded.options).toEqual(hog.options);
    expect(loaded.detect(photo([9, 20]))).toEqual(hog.detect(photo([9, 20])));
  };

  test.each(['xml', 'yml', 'json'])(
    'OpenCV reads what is saved as %s, and the reverse',
    (ending) => {
      const path = join(temporaryFolder(), `hog.${ending}`);
      hog.save(path);
      expectSame(HOGDescriptor.load(path));
      const theirs = opencv`
import tempfile
with tempfile.TemporaryDirectory() as folder:
    path = folder + '/hog.' + ${ending}
    open(path, 'w').write(${readFileSync(path, 'utf8')})
    cv2.HOGDescriptor(path).save(path)
    text = open(path).read()
text`;
      expectSame(HOGDescriptor.load(Buffer.from(theirs)));
    },
  );

  test('a file that disagrees with itself is refused', () => {
    const load = (rest) => () =>
      HOGDescriptor.load(
        Buffer.from(`hog: { winSize: [8, 8], blockSize: [8, 8], blockStride: [4, 4], ${rest} }`),
      );
    expect(load('cellSize: [3, 4]')).toThrowCvError('BAD_FILE', 'hog is not valid: blockSize must');
    expect(load('cellSize: [4, 4], SVMDetector: [1, 2]')).toThrowCvError('BAD_FILE', '36 or 37');
    expect(load('nbins: 9')).toThrowCvError('BAD_FILE', 'hog.cellSize is missing');
  });
});

test('refuses bad settings and arguments', () => {
  const image = photo([128, 64]);
  expect(() => new HOGDescriptor({ winSize: [60, 128] })).toThrowCvError('BAD_ARGUMENT', 'winSize');
  expect(() => new HOGDescriptor({ nbins: 0 })).toThrowCvError('BAD_ARGUMENT', 'nbins');
  expect(() => new HOGDescriptor({ winSize: [4096, 4096], blockStride: [1, 1] })).toThrowCvError(
    'LIMIT_EXCEEDED',
  );
  expect(() => new HOGDescriptor().detect(image)).toThrowCvError('BAD_STATE', 'setSVMDetector');
  expect(() => new HOGDescriptor().setSVMDetector([1, 2])).toThrowCvError('BAD_SIZE', '3780');
  expect(() => new HOGDescriptor().setSVMDetector(new Float32Array(3780).fill(NaN))).toThrowCvError(
    'BAD_ARGUMENT',
    'finite',
  );
  expect(() => people.compute(photo([127, 64]))).toThrowCvError('BAD_SIZE', '64×128');
  expect(() => people.compute(photo([128, 64], CV_16UC1))).toThrowCvError('BAD_TYPE');
  expect(() => people.compute(image, { locations: [[1, 0]] })).toThrowCvError(
    'BAD_ARGUMENT',
    '(1, 0)',
  );
  expect(() => people.compute(image, { winStride: [0, 8] })).toThrowCvError(
    'BAD_ARGUMENT',
    'winStride',
  );
  expect(() => people.compute(Mat.zeros([1000, 1000]), { winStride: [1, 1] })).toThrowCvError(
    'LIMIT_EXCEEDED',
  );
});
