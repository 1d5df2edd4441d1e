/** Prints how far A's corners land from where the true homography puts them, here and in OpenCV. */
import { execFileSync } from 'node:child_process';
import { type InputArray, type Mat, perspectiveTransform, toPoints } from '@cv/core';
import { imread } from '@cv/imgcodecs';
import { getDataPath } from '@cv/perf';
import { pythonWithOpenCV } from '../../tools/reference/python.mjs';
import { boatTruth, graffitiTruth } from '../harness/homographies.js';
import { LOCATE_IN_PYTHON, locateAs } from './pipeline.js';

const PAIRS: [name: string, a: string, b: string, truth: InputArray][] = [
  ['graffiti 1 → 3', 'opencv/graf1.png', 'opencv/graf3.png', graffitiTruth()],
  ...[2, 3, 4].map((n): (typeof PAIRS)[number] => [
    `boat 1 → ${n}`,
    'oxford/boat/img1.png',
    `oxford/boat/img${n}.png`,
    boatTruth(n),
  ]),
];

function openCVHomography(release: string, paths: string[]): number[][] {
  const script = `import cv2, sys, numpy as np\na, b = map(cv2.imread, sys.argv[1:])${LOCATE_IN_PYTHON}print(H.tolist())`;
  return JSON.parse(
    execFileSync(pythonWithOpenCV(release), ['-c', script, ...paths], { encoding: 'utf8' }),
  );
}

function meanCornerError({ cols, rows }: Mat, found: InputArray, truth: InputArray): number {
  const corners = [
    [
      [0, 0],
      [cols, 0],
      [cols, rows],
      [0, rows],
    ],
  ];
  const [ours, theirs] = [found, truth].map((H) => toPoints(perspectiveTransform(corners, H)));
  return ours.reduce(
    (sum, { x, y }, i) => sum + Math.hypot(x - theirs[i].x, y - theirs[i].y) / 4,
    0,
  );
}

console.log('| pair | @cv | OpenCV 4.13 | OpenCV 5.0 |\n| --- | --- | --- | --- |');
for (const [name, first, second, truth] of PAIRS) {
  const paths = [getDataPath(first), getDataPath(second)];
  const [a, b] = await Promise.all(paths.map((path) => imread(path)));
  const found = [
    locateAs(a, b).homography,
    openCVHomography('4.13', paths),
    openCVHomography('5.0', paths),
  ];
  console.log(
    `| ${name} | ${found.map((H) => meanCornerError(a, H, truth).toFixed(2)).join(' | ')} |`,
  );
}
