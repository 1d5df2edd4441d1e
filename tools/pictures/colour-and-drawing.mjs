// Draws the pictures of docs/colour.md and docs/drawing.md, with the built packages.
import { join } from 'node:path';
import { CV_8UC3, hconcat, Mat, split } from '../../packages/core/dist/bundle/index.js';
import {
  IMWRITE_JPEG_QUALITY,
  IMWRITE_PNG_COMPRESSION,
  imread,
  imwrite,
} from '../../packages/imgcodecs/dist/bundle/index.js';
import * as imgproc from '../../packages/imgproc/dist/bundle/index.js';
import { root } from '../build/run.mjs';

const {
  circle,
  cvtColor,
  ellipse,
  FILLED,
  fillPoly,
  LINE_AA,
  line,
  polylines,
  putText,
  rectangle,
} = imgproc;
const save = (name, image) =>
  imwrite(join(root, 'docs/images', name), image, {
    params: [IMWRITE_JPEG_QUALITY, 80, IMWRITE_PNG_COMPRESSION, 9],
  });

async function colourSpaces() {
  const photo = await imread(join(root, 'assets/astronaut.png'));
  const [hue, saturation] = split(cvtColor(photo, imgproc.COLOR_BGR2HSV_FULL));
  const [, a, b] = split(cvtColor(photo, imgproc.COLOR_BGR2Lab));
  const planes = [cvtColor(photo, imgproc.COLOR_BGR2GRAY), hue, saturation, a, b];
  return hconcat([photo, ...planes.map((plane) => cvtColor(plane, imgproc.COLOR_GRAY2BGR))]);
}

const [BLUE, ORANGE, INK] = [
  [180, 110, 30],
  [40, 130, 240],
  [40, 40, 40],
];

function star(x, y, radius) {
  const corner = (turn) => [
    x + radius * Math.sin(2 * Math.PI * turn),
    y - radius * Math.cos(2 * Math.PI * turn),
  ];
  return [0, 0.4, 0.8, 0.2, 0.6].map(corner);
}

function drawShapes(row, lineType) {
  const pen = (thickness) => ({ thickness, lineType });
  for (const [i, thickness] of [1, 2, 8].entries()) {
    line(row, [20 + 25 * i, 100], [55 + 30 * i, 20], BLUE, pen(thickness));
  }
  rectangle(row, [145, 25], [235, 95], BLUE, pen(4));
  rectangle(row, [165, 45, 51, 31], ORANGE, pen(FILLED));
  for (const [radius, thickness] of [
    [45, 1],
    [32, 4],
    [18, FILLED],
  ]) {
    circle(row, [305, 60], radius, thickness === FILLED ? ORANGE : BLUE, pen(thickness));
  }
  ellipse(row, [435, 60], [60, 35], -20, 0, 360, BLUE, pen(1));
  ellipse(row, [435, 60], [50, 26], -20, 30, 300, ORANGE, pen(FILLED));
  polylines(row, [star(565, 65, 48)], true, BLUE, pen(2));
  fillPoly(row, [star(680, 65, 48)], ORANGE, { lineType });
}

function drawings() {
  const image = Mat.zeros([440, 750], CV_8UC3).setTo(255);
  drawShapes(image.rowRange(0, 120), imgproc.LINE_8);
  drawShapes(image.rowRange(120, 240), LINE_AA);
  const faces = [
    'Simplex',
    'Plain',
    'Duplex',
    'Complex',
    'Triplex',
    'Complex small',
    'Script simplex',
    'Script complex',
  ];
  for (const [face, name] of faces.entries()) {
    const origin = [20 + 370 * (face % 2), 280 + 45 * (face >> 1)];
    putText(image, `${name}: 4.2%`, origin, face, 1, INK, { lineType: LINE_AA });
  }
  return image;
}

await save('colour.jpg', await colourSpaces());
await save('drawing.png', drawings());
