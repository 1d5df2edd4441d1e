import { Mat } from '@cv/core';
import { describe, expect, test } from 'vitest';
import { FileNode, FileStorage, stringifyStorage } from '../index.js';

const open = (text) => new FileStorage(text, FileStorage.MEMORY);

describe.each(['yaml', 'xml', 'json'])('in %s', (format) => {
  const value = {
    count: 3,
    half: 2.5,
    name: 'x',
    on: true,
    none: null,
    list: [1, 2.5, 3],
    map: { a: 1, b: ['y'] },
  };
  const storage = open(stringifyStorage(value, { format }));
  const root = storage.root();

  test('nodes know their type, name and size', () => {
    const { NONE, INT, REAL, STRING, SEQ, MAP } = FileNode;
    expect(root.keys()).toEqual(Object.keys(value));
    expect([...root].map((node) => node.name)).toEqual(Object.keys(value));
    expect([...root].map((node) => node.type)).toEqual([INT, REAL, STRING, INT, NONE, SEQ, MAP]);
    expect([...root].map((node) => node.size)).toEqual([1, 1, 1, 1, 0, 3, 2]);
    expect([...root].map((node) => node.value())).toEqual(Object.values(value));
    const items = [...root.get('list')];
    expect(items.map((node) => [node.real(), node.isReal(), node.isNamed()])).toEqual([
      [1, false, false],
      [2.5, true, false],
      [3, false, false],
    ]);
    expect([
      storage.getFirstTopLevelNode().int(),
      root.get('half').int(),
      root.get('on').boolean(),
    ]).toEqual([3, 2, true]);
    expect(root.get('map').get('b').at(0).string()).toBe('y');
  });

  test('what is missing is an empty node, which gives the fallback', () => {
    const missing = [
      storage.get('no').get('such'),
      root.get('list').at(3),
      root.get('count').get('a'),
      storage.root(1),
    ];
    expect(missing.map((node) => [node.empty(), node.isNone(), [...node]])).toEqual(
      Array(4).fill([true, true, []]),
    );
    const [node] = missing;
    const mat = new Mat([1, 1]);
    expect([
      node.real(),
      node.int(7),
      node.string('d'),
      node.boolean(true),
      node.keypoints(),
      node.readObj(),
    ]).toEqual([0, 7, 'd', true, [], null]);
    expect([
      node.mat().empty(),
      node.mat(mat) === mat,
      node.sparseMat().nzcount(),
      node.readRaw('f').length,
    ]).toEqual([true, true, 0, 0]);
    expect([root.get('none').empty(), root.get('none').real(4)]).toEqual([false, 4]);
  });

  test('a value of another type is refused, with its place', () => {
    expect(() => root.get('name').real()).toThrow(/<memory>:\d+:\d+: expected a number/);
    expect(() => root.get('list').string()).toThrow('expected a string');
    expect(() => root.get('list').at(1).mat()).toThrow('expected a matrix');
    expect(() => root.get('map').mat()).toThrow('this matrix has no rows');
    expect(() => root.get('list').keypoints()).toThrow(
      'a keypoint takes 7 numbers, but this list has 3',
    );
  });
});

test('string() gives a number or boolean as the file spells it', () => {
  expect([...open('a: [007, 1.50, True]').get('a')].map((node) => node.string())).toEqual([
    '007',
    '1.50',
    'True',
  ]);
});

test('large maps and sequences are indexed', () => {
  const list = Array.from({ length: 100 }, (_, i) => i);
  const storage = open(`${list.map((i) => `k${i}: ${i}\n`).join('')}k5: again\nlist: [${list}]`);
  expect(list.map((i) => storage.get(`k${i}`).int())).toEqual(list);
  expect(list.map((i) => storage.get('list').at(i).int())).toEqual(list);
});

describe('readRaw', () => {
  const packed = Buffer.alloc(24 + 2 * 7, ' ');
  packed.write('usf');
  for (const i of [0, 1]) {
    packed.writeUInt8(1 + i, 24 + 7 * i);
    packed.writeInt16LE(-300, 25 + 7 * i);
    packed.writeFloatLE(0.5, 27 + 7 * i);
  }
  const texts = [
    'a: [1, -300, .5, 2, -300, .5]',
    'a: [1, -300, .5, # x\n 2, -300, .5]',
    `a: !!binary |\n  ${packed.toString('base64')}`,
  ];

  test.each(texts)('converts the numbers of %j', (text) => {
    const node = open(text).get('a');
    expect(node.readRaw('c')).toEqual(Int8Array.of(1, -128, 0, 2, -128, 0));
    expect(node.readRaw('2uf', { count: 1 })).toEqual(Float64Array.of(1, 0, 0.5));
    expect(() => node.readRaw('4f')).toThrow('6 values do not make whole elements');
    expect(() => node.readRaw('x')).toThrow('format must be a format such as');
    const iterator = node[Symbol.iterator]();
    expect(iterator.next().value.isInt()).toBe(true);
    expect(iterator.readRaw('2f', { count: 2 })).toEqual(Float32Array.of(-300, 0.5, 2, -300));
    expect([iterator.remaining, [...iterator].map((item) => item.real())]).toEqual([1, [0.5]]);
    expect(node.at(1).readRaw('i')).toEqual(Int32Array.of(-300));
  });
});

describe('keypoints and matches', () => {
  const keypoint = {
    pt: { x: 1.5, y: 2 },
    size: 3,
    angle: -1,
    response: 0.25,
    octave: 4,
    classId: -1,
  };
  const match = { queryIdx: 1, trainIdx: 2, imgIdx: 0, distance: 3 };
  const lists = { keypoints: [keypoint, keypoint], matches: [match] };

  test('are written as OpenCV writes them, unless they have further fields', () => {
    const storage = new FileStorage('.yml', FileStorage.WRITE | FileStorage.MEMORY);
    const text = storage
      .write('k', [keypoint])
      .write('m', [match, { ...match, note: 1 }])
      .releaseAndGetString();
    expect(text).toContain(
      'k:\n   - [ 1.5, 2.0, 3.0, -1.0, 0.25, 4, -1 ]\nm:\n   - [ 1, 2, 0, 3.0 ]\n',
    );
    expect(text).toContain('note: 1');
  });

  test.each([
    'keypoints: [[1.5, 2, 3, -1, .25, 4, -1], [1.5, 2, 3, -1, .25, 4, -1]]\nmatches: [[1, 2, 0, 3]]',
    'keypoints: [1.5, 2, 3, -1, .25, 4, -1, 1.5, 2, 3, -1, .25, 4, -1]\nmatches: [1, 2, 0, 3,]',
    stringifyStorage(lists),
  ])('are read from %j', (text) => {
    const storage = open(text);
    expect({
      keypoints: storage.get('keypoints').keypoints(),
      matches: storage.get('matches').matches(),
    }).toEqual(lists);
  });
});
