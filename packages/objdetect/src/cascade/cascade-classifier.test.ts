import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { CV_8UC3, CV_32FC1, CvError, Mat } from '@cv/core';
import { COLOR_BGR2GRAY, cvtColor } from '@cv/imgproc';
import { parseStorage, stringifyStorage } from '@cv/persistence';
import {
  asset,
  asView,
  expectThreadsAgree,
  forAll,
  loadAsset,
  opencv,
  photo,
  random,
} from '@cv/testing';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CASCADE_SCALE_IMAGE, CascadeClassifier } from '../index.js';

const FACES = asset('lbpcascade_frontalface.xml');
const faces = CascadeClassifier.load(FACES);
const astronaut = await loadAsset('astronaut.png');
const [WIDTH, HEIGHT] = [14, 11];

const load = (text) => CascadeClassifier.load(new TextEncoder().encode(text));
const list = (items) => items.map((item) => `<_>${item}</_>`).join('\n');
const tuples = (rects) => rects.map(({ x, y, width, height }) => [x, y, width, height]);

/** Stages of random trees, each of which passes most windows. A child is a node or `{ vote }`. */
function randomStages({ seed = 1, nodes = 1, tilted = false, lbp = false }) {
  const next = random(seed);
  const below = (limit) => Math.floor(next() * limit);
  const haar = () => {
    const [w, h, parts] = [1 + below(2), 1 + below(4), 2 + below(2)];
    const isTilted = tilted && next() < 0.5;
    const [x, y] = isTilted
      ? [h + below(WIDTH - 3 * w - h + 1), below(HEIGHT - 3 * w - h + 1)]
      : [below(WIDTH - 3 * w + 1), below(HEIGHT - h + 1)];
    const third = (i, weight) => `${x + i * w} ${y + (isTilted ? i * w : 0)} ${w} ${h} ${weight}`;
    const whole = `${x} ${y} ${3 * w} ${h} -1.`;
    const rects = parts === 2 ? [whole, third(1, 3)] : [whole, third(0, 1.5), third(2, 1.5)];
    return `<rects>${list(rects)}</rects><tilted>${+isTilted}</tilted>`;
  };
  const node = (_, n) => ({
    feature: lbp ? `<rect>${below(6)} ${below(6)} ${1 + below(3)} ${1 + below(2)}</rect>` : haar(),
    test: lbp ? Array.from({ length: 8 }, () => below(2 ** 32) | 0).join(' ') : (next() - 0.5) / 50,
    children: [1, 2].map((k) => (2 * n + k < nodes ? 2 * n + k : { vote: 2 * next() - 1 })),
  });
  return Array.from({ length: 5 }, () => {
    const trees = Array.from({ length: 6 }, () => Array.from({ length: nodes }, node));
    const votes = trees.flat().flatMap(({ children }) => children.map((to) => to.vote ?? 0));
    return { trees, threshold: votes.reduce((a, b) => a + b) / (nodes + 1) - 0.2 };
  });
}

const document = (body) => `<?xml version="1.0"?>\n<opencv_storage>\n${body}\n</opencv_storage>\n`;

function currentFormat(stages, lbp = false) {
  const features = [];
  const tree = (nodes) => {
    const leaves = [];
    const child = (to) => (typeof to === 'number' ? to : 1 - leaves.push(to.vote));
    const values = nodes.map(
      ({ feature, test, children }) =>
        `${children.map(child).join(' ')} ${features.push(feature) - 1} ${test}`,
    );
    return `<internalNodes>${values.join(' ')}</internalNodes><leafValues>${leaves.join(' ')}</leafValues>`;
  };
  const stage = ({ threshold, trees }) =>
    `<stageThreshold>${threshold}</stageThreshold><weakClassifiers>${list(trees.map(tree))}</weakClassifiers>`;
  return document(`<cascade><stageType>BOOST</stageType><featureType>${lbp ? 'LBP' : 'HAAR'}</featureType>
<height>${HEIGHT}</height><width>${WIDTH}</width><featureParams><maxCatCount>${lbp ? 256 : 0}</maxCatCount></featureParams>
<stages>${list(stages.map(stage))}</stages><features>${list(features)}</features></cascade>`);
}

function oldFormat(stages) {
  const tag = (name, value) => `<${name}>${value}</${name}>`;
  const child = (side, to) =>
    typeof to === 'number' ? tag(`${side}_node`, to) : tag(`${side}_val`, to.vote);
  const node = ({ feature, test, children: [left, right] }) =>
    tag('feature', feature) + tag('threshold', test) + child('left', left) + child('right', right);
  const stage = ({ threshold, trees }, i) =>
    tag('trees', list(trees.map((nodes) => list(nodes.map(node))))) +
    `${tag('stage_threshold', threshold)}${tag('parent', i - 1)}${tag('next', -1)}`;
  return document(`<plate type_id="opencv-haar-classifier"><size>${WIDTH} ${HEIGHT}</size>
<stages>${list(stages.map(stage))}</stages></plate>`);
}

function opencvDetects(
  text,
  image,
  { scaleFactor = 1.1, minNeighbors = 3, minSize = [0, 0], maxSize = [0, 0] },
) {
  return opencv`
import tempfile
cv2.setNumThreads(1)
with tempfile.NamedTemporaryFile('w', suffix='.xml') as file:
    file.write(${text}); file.flush()
    cascade = cv2.CascadeClassifier(file.name)
settings = (${image}, ${scaleFactor}, ${minNeighbors}, 0, ${minSize}, ${maxSize})
[np.array(part).tolist() for part in (*cascade.detectMultiScale2(*settings), *cascade.detectMultiScale3(*settings, True)[1:])]`;
}

/** Compares every hit, but for the last row of windows, which OpenCV misses at some heights. */
function expectSameHits(text, image, scaleFactor) {
  const options = { scaleFactor, minNeighbors: 0 };
  const hits = (rects, levels, weights) =>
    rects
      .map((rect, i) => [...rect, levels[i], weights[i]])
      .filter(([, y, , height]) => y + height < image.rows - 2);
  const [rects, , levels, weights] = opencvDetects(text, image, options);
  const expected = hits(
    rects,
    levels,
    weights.map((weight) => expect.closeTo(weight, 6)),
  );
  const found = load(text).detectMultiScale3(asView(image), options);
  expect(hits(tuples(found.objects), found.rejectLevels, found.levelWeights)).toEqual(expected);
  return expected.length;
}

describe('finds the very windows that OpenCV does', () => {
  test.each([
    ['Haar stumps', {}],
    ['Haar trees', { nodes: 4, seed: 7 }],
    ['tilted features', { tilted: true, seed: 3 }],
    ['LBP stumps', { lbp: true, seed: 4 }],
    ['LBP trees', { lbp: true, nodes: 3, seed: 5 }],
  ])('%s', (_, kind) => {
    const text = currentFormat(randomStages(kind), kind.lbp);
    expect(expectSameHits(text, photo([65, 97]), 1.3)).toBeGreaterThan(20);
  });

  test('in the old format', () => {
    const text = oldFormat(randomStages({ nodes: 2, tilted: true, seed: 6 }));
    expect(expectSameHits(text, photo([45, 60]), 1.1)).toBeGreaterThan(20);
    expect([load(text).isOldFormatCascade(), faces.isOldFormatCascade()]).toEqual([true, false]);
  });

  test('at odd sizes', () => {
    const text = currentFormat(randomStages({ tilted: true, seed: 3 }));
    const shapes = fc.tuple(fc.integer({ min: 9, max: 40 }), fc.integer({ min: 12, max: 100 }));
    forAll([shapes], (shape) => expectSameHits(text, photo(shape), 2), 15);
  });

  test.each([
    [{}],
    [{ scaleFactor: 1.03, minNeighbors: 1 }],
    [{ minNeighbors: 0, minSize: [45, 45], maxSize: [55, 55] }],
    [{ minNeighbors: 0, minSize: [50, 50], maxSize: [50, 50] }],
  ])('for a face, with %j', (options) => {
    const [rects, counts, , weights] = opencvDetects(
      readFileSync(FACES, 'utf8'),
      astronaut,
      options,
    );
    const { objects, numDetections } = faces.detectMultiScale2(astronaut, options);
    expect(rects).not.toEqual([]);
    expect([tuples(objects), numDetections]).toEqual([rects, counts]);
    expect(faces.detectMultiScale3(astronaut, options).levelWeights).toEqual(
      weights.map((weight) => expect.closeTo(weight, 6)),
    );
  });
});

test('takes colour, and gives the same on any number of threads', () => {
  const cascade = load(currentFormat(randomStages({ tilted: true })));
  const [image, options] = [photo([150, 170], CV_8UC3), { scaleFactor: 1.5, minNeighbors: 0 }];
  expect(cascade.detectMultiScale(image, { ...options, flags: CASCADE_SCALE_IMAGE })).toEqual(
    cascade.detectMultiScale(cvtColor(image, COLOR_BGR2GRAY), options),
  );
  expectThreadsAgree(() => cascade.detectMultiScale3(image, options));
});

test('finds nothing in a blank or tiny image, or below minSize', () => {
  const stages = randomStages({}).map((stage) => ({ ...stage, threshold: -100 }));
  const anything = load(currentFormat(stages));
  const options = { minNeighbors: 0 };
  expect(anything.getOriginalWindowSize()).toEqual({ width: WIDTH, height: HEIGHT });
  expect(anything.detectMultiScale(photo([30, 30]), options)).not.toEqual([]);
  expect(anything.detectMultiScale(photo([30, 30]), { ...options, minSize: [31, 31] })).toEqual([]);
  expect(anything.detectMultiScale(Mat.zeros([40, 40]), options)).toEqual([]);
  expect(anything.detectMultiScale(photo([5, 90]), options)).toEqual([]);
});

test('reads a cascade however it was saved', () => {
  const text = readFileSync(FACES, 'utf8');
  const copies = [
    gzipSync(text),
    Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
    new TextEncoder().encode(stringifyStorage(parseStorage(text), { format: 'json' })).buffer,
    Buffer.from(stringifyStorage(parseStorage(text))),
  ];
  for (const bytes of copies) {
    expect(new CascadeClassifier(bytes).detectMultiScale(astronaut)).toEqual(
      faces.detectMultiScale(astronaut),
    );
  }
});

describe('refuses', () => {
  const leaves = [{ vote: -1 }, { vote: 1 }];
  const rect = (values, tilted = 0) =>
    `<rects><_>${values} 1.</_></rects><tilted>${tilted}</tilted>`;
  const node = (fields) => ({ feature: rect('0 0 14 11'), test: 0.5, children: leaves, ...fields });
  const stagesOf = (...nodes) => [{ threshold: 0.5, trees: [nodes.map(node)] }];

  test.each([
    [[{ feature: rect('1 0 14 11') }], '(1 0 14 11) falls outside the 14×11 window'],
    [[{ feature: rect('0 -1 4 4') }], 'falls outside'],
    [[{ feature: rect('2 0 4 3', 1) }], 'falls outside'],
    [[{ feature: rect('6 0 6 6', 1) }], 'falls outside'],
    [[{ feature: rect('4 4 -2 2') }], 'must be a rectangle in whole pixels'],
    [[{ feature: rect('4 4 2') }], 'must hold 5 numbers, not 4'],
    [[{ test: '.Nan' }], 'must hold finite numbers, not NaN'],
    [[{ children: [2, leaves[0]] }, {}], 'from node 0 to node 2, outside the 2 of its tree'],
    [[{ children: [1, leaves[0]] }, { children: [1, leaves[0]] }], 'does not come after it'],
  ])('%j in both formats', (nodes, message) => {
    for (const write of [currentFormat, oldFormat]) {
      expect(() => load(write(stagesOf(...nodes)))).toThrowCvError('BAD_FILE', message);
    }
  });

  test.each([
    ['0 -1 0 0.5', '0 -1 1 0.5', 'stages[0].weakClassifiers[0].internalNodes points to feature 1'],
    ['0 -1 0 0.5', '0 -2 0 0.5', 'points to leaf 2, outside the 2 that there are'],
    ['0 -1 0 0.5', '0 -1 0', 'must hold 4 numbers for each node'],
    ['HAAR', 'HOG', 'cascade.featureType must be HAAR or LBP, not "HOG"'],
    ['<width>14', '<width>14000', 'at most 65536 pixels, not 14000×11'],
    [/<stageThreshold>.*?Threshold>/, '', 'cascade.stages[0].stageThreshold is missing'],
    ['0.5</stageT', 'high</stageT', /^CascadeClassifier.load: <memory>.*number/],
  ])('a file with %s as %s', (from, to, message) => {
    const text = currentFormat(stagesOf({}));
    expect(load(text)).toBeInstanceOf(CascadeClassifier);
    expect(() => load(text.replace(from, to))).toThrowCvError('BAD_FILE', message);
  });

  test('an LBP grid that leaves the window', () => {
    const stages = stagesOf({ feature: '<rect>0 0 5 3</rect>', test: '0 0 0 0 0 0 0 0' });
    expect(() => load(currentFormat(stages, true))).toThrowCvError('BAD_FILE', 'falls outside');
  });

  test('or runs, whatever becomes of one number', () => {
    const stages = randomStages({ nodes: 2, tilted: true }).slice(0, 1);
    const texts = [currentFormat(stages), oldFormat(stages)];
    const values = fc.constantFrom('', '0', '-1', '3', '15', '2.5', '1e9', '-1e38', '1e300', 'x');
    const check = (text, place, value) => {
      const numbers = [...text.matchAll(/(?<=[> ])-?\d[\d.e-]*/g)];
      const { index, 0: old } = numbers[place % numbers.length];
      let cascade: CascadeClassifier;
      try {
        cascade = load(text.slice(0, index) + value + text.slice(index + old.length));
      } catch (error) {
        expect([error instanceof CvError, error.code]).toEqual([true, 'BAD_FILE']);
        return;
      }
      expect(cascade.detectMultiScale(photo([20, 20]))).toBeInstanceOf(Array);
    };
    forAll([fc.constantFrom(...texts), fc.nat(), values], check, 200);
  });

  test('other files, and bad arguments', () => {
    expect(() => load(document('<a>1</a>'))).toThrowCvError('BAD_FILE', 'holds no cascade');
    expect(() => CascadeClassifier.load('none.xml')).toThrowCvError(
      'IO_ERROR',
      'CascadeClassifier.load: cannot read none.xml',
    );
    expect(() => new CascadeClassifier()).toThrowCvError(
      'BAD_ARGUMENT',
      'a file path or the bytes',
    );
    expect(() => faces.detectMultiScale(photo([30, 30], CV_32FC1))).toThrowCvError('BAD_TYPE');
    for (const options of [
      1.1,
      { scaleFactor: 1 },
      { minNeighbors: -1 },
      { flags: 16 },
      { minSize: [40, 40], maxSize: [30, 50] },
    ]) {
      expect(() => faces.detectMultiScale(astronaut, options)).toThrowCvError('BAD_ARGUMENT');
    }
  });
});
