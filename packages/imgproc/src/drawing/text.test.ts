import { CV_8UC3, Mat } from '@cv/core';
import { opencv } from '@cv/testing';
import { expect, test } from 'vitest';
import { FONT_HERSHEY_SIMPLEX, FONT_ITALIC, getTextSize, LINE_AA, putText } from './index.js';

const FACES = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((face) => [face, face | FONT_ITALIC]);
const ASCII = String.fromCharCode(...Array.from({ length: 95 }, (_, i) => 32 + i));
const blank = () => Mat.zeros([40, 200]);

function inkBounds({ data, cols }) {
  const inked = [...data.keys()].filter((i) => data[i] > 0);
  const [xs, ys] = [inked.map((i) => i % cols), inked.map((i) => Math.floor(i / cols))];
  return { left: Math.min(...xs), right: Math.max(...xs), top: ys[0], bottom: ys.at(-1) };
}

test.for(FACES)('face %i takes the room that it does in OpenCV', (face) => {
  for (const [text, scale, thickness] of [
    [ASCII, 1, 1],
    ['Gauge 42', 0.73, 4],
    ['', 2, 3],
  ]) {
    const [[width, height], baseLine] =
      opencv`cv2.getTextSize(${text}, ${face}, ${scale}, ${thickness})`;
    expect(getTextSize(text, face, scale, thickness)).toEqual({
      size: { width, height },
      baseLine,
    });
  }
});

test.for([0, 2, 3, 4, 6, 7, 3 | FONT_ITALIC])("face %i has OpenCV's letters and digits", (face) => {
  const expected = opencv`cv2.putText(${blank()}, 'Gauge 42 Wq', (-4, 28), ${face}, 1, 255)`;
  expect(putText(blank(), 'Gauge 42 Wq', [-4, 28], face, 1, 255)).toMatchMat(expected);
});

test.for(FACES)('face %i draws every character near its box', (face) => {
  for (const character of ASCII.slice(1)) {
    const { size, baseLine } = getTextSize(character, face, 1, 1);
    const ink = inkBounds(putText(Mat.zeros([48, 56]), character, [12, 30], face, 1, 255));
    const overhang = [
      12 - ink.left,
      ink.right - 12 - size.width,
      30 - size.height - ink.top,
      ink.bottom - 30 - baseLine,
    ];
    expect(Math.max(...overhang), character).toBeLessThanOrEqual(9);
    expect(ink.left, character).toBeLessThanOrEqual(ink.right);
  }
});

test.for(FACES)('the full stop of face %i sits on the baseline', (face) => {
  expect(inkBounds(putText(blank(), '.', [9, 30], face, 1, 255)).bottom).toBe(30);
});

test('flips the text for an image whose origin is at the bottom', () => {
  const expected = opencv`cv2.putText(${blank()}, 'Up 7', (4, 8), 0, 1, 255, bottomLeftOrigin=True)`;
  expect(putText(blank(), 'Up 7', [4, 8], 0, 1, 255, { bottomLeftOrigin: true })).toMatchMat(
    expected,
  );
});

test('draws one question mark for each character that the fonts lack', () => {
  const draw = (text) => putText(blank(), text, [2, 30], FONT_HERSHEY_SIMPLEX, 1, 255);
  expect(draw('é\n😀!')).toMatchMat(draw('???!'));
});

test('draws the visible part of a very long text', () => {
  const draw = (text, x) =>
    putText(Mat.zeros([40, 90], CV_8UC3), text, [x, 30], 0, 1, [1, 99, 255], { lineType: LINE_AA });
  expect(draw('0'.repeat(100_000), -20 * 50_000)).toMatchMat(draw('0'.repeat(9), -40));
});

test('names the argument that is wrong', () => {
  expect(() => putText(blank(), 42, [0, 0], 0, 1, 255)).toThrowCvError(
    'BAD_ARGUMENT',
    'text must be a string, got 42',
  );
  expect(() => getTextSize('a', 8, 1, 1)).toThrowCvError(
    'BAD_ARGUMENT',
    'fontFace must be a FONT_HERSHEY_*',
  );
  expect(() => getTextSize('a', 0, Number.NaN, 1)).toThrowCvError('BAD_ARGUMENT', 'fontScale');
});
