import { Mat } from '@cv/core';
import { DEPTHS, noise, opencv } from '@cv/testing';
import { describe, expect, test } from 'vitest';
import { FileStorage, parseStorage, stringifyStorage } from '../index.js';

/** What OpenCV reads in `text`, as plain values and matrices. */
const readByOpenCv = (text) => opencv`
  def tree(node):
      if node.isMap():
          return node.mat() if 'dt' in node.keys() else {key: tree(node.getNode(key)) for key in node.keys()}
      if node.isSeq():
          return [tree(node.at(i)) for i in range(node.size())]
      return node.string() if node.isString() else None if node.isNone() else node.real()
  storage = cv2.FileStorage(${text}, cv2.FILE_STORAGE_MEMORY)
  tree(storage.root())`;

const summary = (mat) => [mat.shape, mat.type, [...mat.data]];
const mats = DEPTHS.flatMap((depth) => [noise([1, 1], depth), noise([3, 5], depth + 16)]);
mats.push(Mat.from([[Infinity, -Infinity, Number.NaN, 1e-300, 1e21]]));

describe.each(['yaml', 'xml', 'json'])('%s', (format) => {
  test.each([false, true])(
    'OpenCV reads our matrices, and we read its own (base64: %s)',
    (base64) => {
      expect(
        readByOpenCv(stringifyStorage({ mats }, { format, base64 })).mats.map(summary),
      ).toEqual(mats.map(summary));
      const text = opencv`
      storage = cv2.FileStorage(${`.${format}`}, cv2.FILE_STORAGE_MEMORY | ${base64 ? 65 : 1})
      for i, mat in enumerate(${mats}):
          storage.write(f'm{i}', mat)
      storage.releaseAndGetString()`;
      expect(Object.values(parseStorage(text)).map(summary)).toEqual(mats.map(summary));
    },
  );

  test.each([false, true])('OpenCV reads our plain values (flow: %s)', (flow) => {
    const same = {
      numbers: [-7, 0.1, 1e-7, 3e9, 1766000000123, -Infinity],
      texts: [
        'a "b" <c> & d: #e',
        '12',
        '',
        'two words',
        "it's",
        'é\\\n\t',
        '-x',
        'true',
        '[',
        'a/b.png',
      ],
      nested: { one: [1], word: ['x'], lists: [[1, 2], [3], { a: [{ b: 'c' }] }] },
    };
    const text = stringifyStorage(
      { ...same, on: true, flags: [false, true], 'Camera.fx': 1 },
      { format, flow },
    );
    expect(readByOpenCv(text)).toEqual({
      ...same,
      on: 1,
      flags: [0, 1],
      [format === 'xml' ? 'Camera_fx' : 'Camera.fx']: 1,
    });
  });

  test('OpenCV opens odd keys, empty collections and comments', () => {
    const storage = new FileStorage(
      `.${format}`,
      FileStorage.WRITE | FileStorage.MEMORY,
    ).writeComment('a -- b');
    storage
      .write('ids', { 0: 'a', 1: [2, 3] })
      .put('list', '[:', 1)
      .writeComment('c', { append: true })
      .put(2, ']');
    storage
      .write('rest', { a: [], b: {}, c: null, 'd e': 1, '#': 2 })
      .write('last', 5)
      .writeComment('end');
    const { ids, list, last } = readByOpenCv(storage.releaseAndGetString());
    expect([Object.values(ids), list, last]).toEqual([['a', [2, 3]], [1, 2], 5]);
    expect(Object.values(readByOpenCv(stringifyStorage({ 1: 2, a: [3, 4] }, { format })))).toEqual([
      2,
      [3, 4],
    ]);
  });
});
