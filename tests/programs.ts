// Inputs with a known answer for each program in examples/. `run(program, ...args)` runs one in
// `folder` and gives what it printed, so the same checks serve the workspace and the tarballs.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CMP_LT, CV_8U, compare, countNonZero, Mat, multiply } from '@cv/core';
import { IMREAD_GRAYSCALE, imread, imwrite } from '@cv/imgcodecs';
import {
  FILLED,
  FONT_HERSHEY_SIMPLEX,
  getPerspectiveTransform,
  LINE_AA,
  putText,
  rectangle,
  resize,
  warpPerspective,
} from '@cv/imgproc';
import { SVM } from '@cv/ml';
import { asset, random } from '@cv/testing';
import { expect } from 'vitest';

const quad = (...xy) => Mat.wrap(Float32Array.from(xy), [4, 1], 2);

/** A page with one bar of ink near its top left corner, tilted, and lit from one side. */
async function scanner(run, folder) {
  const page = Mat.zeros([400, 300]).setTo(240);
  rectangle(page, { x: 30, y: 40, width: 120, height: 8 }, 20, { thickness: FILLED });
  const tilt = getPerspectiveTransform(
    quad(0, 0, 299, 0, 299, 399, 0, 399),
    quad(260, 60, 560, 110, 540, 540, 170, 480),
  );
  const scene = warpPerspective(page, tilt, [800, 600], { borderValue: 50 });
  const light = resize([[0.4, 1]], scene.size);
  await imwrite(join(folder, 'photo.png'), multiply(scene, light, { dtype: CV_8U }));

  run('scanner.js', 'photo.png');
  const scan = await imread(join(folder, 'scan.png'), { flags: IMREAD_GRAYSCALE });
  const dark = compare(resize(scan, page.size), 200, CMP_LT);
  expect(countNonZero(dark.roi([36, 44, 110, 3]))).toBe(330);
  expect(countNonZero(dark.roi([10, 60, 280, 330]))).toBe(0);
}

/** OpenCV 4.13 finds a baseline of 83.2 mm from these pairs, and the first board 0.4 m away. */
async function pointCloud(run, folder) {
  const printed = run('point-cloud.js', ...[1, 2, 3].map((i) => asset(`left0${i}.jpg`)));
  expect(printed).toMatch(/83 mm apart/);
  const [header, body] = readFileSync(join(folder, 'cloud.ply'), 'utf8').split('end_header\n');
  const depths = body
    .trimEnd()
    .split('\n')
    .map((line) => Number(line.split(' ')[2]));
  expect(header).toContain(`element vertex ${depths.length}\n`);
  // The board covers more than a sixth of the frame.
  expect(depths.filter((z) => z > 0.33 && z < 0.43).length).toBeGreaterThan((640 * 480) / 6);
}

/** Printed digits of varying size and place. */
async function digits(run, folder) {
  const next = random();
  const sheet = Mat.zeros([200, 600]);
  for (let digit = 0; digit < 10; digit++) {
    for (let x = 0; x < sheet.cols; x += 20) {
      const origin = [x + 3 + 2 * next(), 20 * digit + 15 + 2 * next()];
      const size = 0.5 + 0.1 * next();
      putText(sheet, `${digit}`, origin, FONT_HERSHEY_SIMPLEX, size, 255, { lineType: LINE_AA });
    }
  }
  await imwrite(join(folder, 'sheet.png'), sheet);

  expect(run('digits.js', 'sheet.png')).toMatch(/^(100|9[5-9])\.\d% of 60 unseen digits/);
  expect(SVM.load(join(folder, 'digits.yml.gz')).getVarCount()).toBe(81);
}

export const PROGRAMS = Object.entries({ scanner, pointCloud, digits });
