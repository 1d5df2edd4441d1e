/** Many real descriptors, to search among. */
import { type DMatch, type Mat, vconcat } from '@cv/core';
import { ORB, SIFT } from '@cv/features2d';
import { picture } from '../harness/images.js';

const TRAIN_ROWS = 100_000;
const QUERIES = 1000;
const PICTURES = [
  'opencv/graf1.png',
  'oxford/boat/img1.png',
  'opencv/leuvenA.jpg',
  'opencv/building.jpg',
  'opencv/fruits.jpg',
  'opencv/astronaut.png',
  'opencv/box_in_scene.png',
  'opencv/basketball1.png',
  'opencv/rubberwhale1.png',
  'opencv/sudoku.png',
  'opencv/left01.jpg',
  'opencv/aloeL.jpg',
  'opencv/digits.png',
  'opencv/aloeR.jpg',
];

/** 100,000 descriptors of assorted pictures, and 1,000 from another view of the graffiti in one. */
export function collection(kind: 'SIFT' | 'ORB'): { query: Mat; train: Mat } {
  const describe = (name: string, many: boolean): Mat => {
    const detector =
      kind === 'SIFT'
        ? new SIFT(many ? { contrastThreshold: 0.02 } : { nfeatures: QUERIES })
        : new ORB(many ? { nfeatures: 15_000, fastThreshold: 7 } : { nfeatures: QUERIES });
    return detector.detectAndCompute(picture(name)).descriptors;
  };
  return {
    query: describe('opencv/graf3.png', false).rowRange(0, QUERIES),
    train: vconcat(PICTURES.map((name) => describe(name, true))).rowRange(0, TRAIN_ROWS),
  };
}

/** The share of queries for which a search found a row as near as the nearest. */
export function recallOf(distances: readonly number[], exact: readonly DMatch[]): number {
  return exact.filter(({ distance }, i) => distances[i] < distance + 1e-3).length / exact.length;
}
