/** ORB's matches between real photographs whose true geometry is known. */
import { readFileSync } from 'node:fs';
import { type InputArray, type Mat, NORM_HAMMING, perspectiveTransform } from '@cv/core';
import { BFMatcher, ORB } from '@cv/features2d';
import { getDataPath } from '@cv/perf';
import { readStorage } from '@cv/persistence';
import { picture } from '../../harness/images.js';
import { listOf, type Points, type Scene } from './scenes.js';

/** One scene for each of these, since a different number of keypoints gives different matches. */
const FEATURE_COUNTS = [1000, 1500, 2000, 2500, 3000];
const GRID_STEP = 20;

function matched(images: Mat[], exact: Scene['exact']): Scene[] {
  return FEATURE_COUNTS.map((nfeatures) => {
    const [a, b] = images.map((image) =>
      new ORB({ nfeatures, exactPositions: true }).detectAndCompute(image),
    );
    const matches = new BFMatcher({ normType: NORM_HAMMING, crossCheck: true }).match(
      a.descriptors,
      b.descriptors,
    );
    return {
      first: listOf(matches.map(({ queryIdx }) => a.keypoints[queryIdx].pt)),
      second: listOf(matches.map(({ trainIdx }) => b.keypoints[trainIdx].pt)),
      exact,
    };
  });
}

function gridOver({ rows, cols }: Mat): Points {
  const grid: Points = [];
  for (let y = 0; y < rows; y += GRID_STEP)
    for (let x = 0; x < cols; x += GRID_STEP) grid.push([x, y]);
  return grid;
}

function ofPlane(names: string[], homography: InputArray): Scene[] {
  const images = names.map((name) => picture(name));
  const grid = gridOver(images[0]);
  return matched(images, [grid, listOf(perspectiveTransform([grid], homography))]);
}

/** The graffiti pair, and the first of Oxford's boats with the next three. */
export function planePhotographs(): Scene[] {
  const boats = [2, 3, 4].flatMap((n) => {
    const lines = readFileSync(getDataPath(`oxford/boat/H1to${n}p`), 'utf8')
      .trim()
      .split('\n');
    const homography = lines.map((line) => line.trim().split(/\s+/).map(Number));
    return ofPlane(['oxford/boat/img1.png', `oxford/boat/img${n}.png`], homography);
  });
  const { H13 } = readStorage(getDataPath('opencv/H1to3p.xml'));
  return [...ofPlane(['opencv/graf1.png', 'opencv/graf3.png'], H13 as Mat), ...boats];
}

/** Middlebury's rectified pairs, with the units in which each has its disparities. */
const STEREO_PAIRS: [left: string, right: string, truth: string, units: number][] = [
  ['opencv/aloeL.jpg', 'opencv/aloeR.jpg', 'opencv/aloeGT.png', 1],
  ['middlebury/teddy/left.png', 'middlebury/teddy/right.png', 'middlebury/teddy/truth.png', 4],
  [
    'middlebury/tsukuba/left.png',
    'middlebury/tsukuba/right.png',
    'middlebury/tsukuba/truth.png',
    16,
  ],
];

export function stereoPhotographs(): Scene[] {
  return STEREO_PAIRS.flatMap(([left, right, truth, units]) => {
    const disparity = picture(truth);
    const known = gridOver(disparity).filter(([x, y]) => disparity.at(y, x) > 0);
    const shifted = known.map(([x, y]) => [x - disparity.at(y, x) / units, y]);
    return matched([picture(left), picture(right)], [known, shifted]);
  });
}
