// Prints the bad pixels, time and memory of the four stereo matchers. With --write, it also
// replaces the table in docs/stereo.md.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import {
  DisparityBilateralFilter,
  StereoBeliefPropagation,
  StereoBM,
  StereoConstantSpaceBP,
  StereoSGBM,
} from '@cv/calib3d';
import { CV_16S, Mat, setNumThreads } from '@cv/core';
import { IMREAD_GRAYSCALE, imread } from '@cv/imgcodecs';
import { resize } from '@cv/imgproc';
import { getDataPath } from '@cv/perf';
import { peakKibibytes } from '../costs/peak-memory.mjs';

/** Each gives a matcher for a range, and its units in a pixel. */
const METHODS = {
  '`StereoBM`': (numDisparities) => [new StereoBM({ numDisparities, blockSize: 11 }), 16],
  '`StereoSGBM`': (numDisparities) => [
    new StereoSGBM({ numDisparities, blockSize: 5, P1: 200, P2: 800 }),
    16,
  ],
  '`StereoBeliefPropagation`': (ndisp) => [new StereoBeliefPropagation({ ndisp }), 1],
  '… with 16-bit messages': (ndisp) => [new StereoBeliefPropagation({ ndisp, msgType: CV_16S }), 1],
  '`StereoConstantSpaceBP`': (ndisp) => [new StereoConstantSpaceBP({ ndisp }), 1],
};
const SCENES = [
  { name: 'Tsukuba', range: 16, truthUnit: 16 },
  { name: 'Teddy', range: 64, truthUnit: 4 },
];
const [ROWS, COLS] = [1080, 1920];
const TIMED_RANGE = 128;
const MEMORY_RANGES = [64, 256, 1024];

const read = (name) => imread(getDataPath(name), { flags: IMREAD_GRAYSCALE });

/** The percentage of pixels with a known truth that are unmatched or off by more than one. */
function badPixels({ data }, unit, truth, truthUnit) {
  const errors = [...truth.data].flatMap((known, i) =>
    known ? [data[i] < 0 || Math.abs(data[i] / unit - known / truthUnit) > 1] : [],
  );
  return ((100 * errors.filter(Boolean).length) / errors.length).toFixed(2);
}

async function accuracy(method, { name, range, truthUnit }) {
  const [left, right, truth] = await Promise.all(
    ['left', 'right', 'truth'].map((file) => read(`middlebury/${name.toLowerCase()}/${file}.png`)),
  );
  const [matcher, unit] = METHODS[method](range);
  const map = matcher.compute(left, right);
  const refined = new DisparityBilateralFilter({ ndisp: range * unit }).apply(map, left);
  const [before, after] = [map, refined].map((each) => badPixels(each, unit, truth, truthUnit));
  return `${before}% (${after}%)`;
}

function time(method, pair) {
  const [matcher] = METHODS[method](TIMED_RANGE);
  const times = [0, 1, 2].map(() => {
    const start = performance.now();
    matcher.compute(...pair);
    return performance.now() - start;
  });
  return `${times.sort((a, b) => a - b)[1].toFixed(0)} ms`;
}

/** A process has one peak, so each figure takes a process of its own, which reads the pair raw. */
function memory(method, range, pair) {
  const input = Buffer.concat(pair.map(({ data }) => data));
  return String(
    execFileSync(process.execPath, [fileURLToPath(import.meta.url), '--peak', method, range], {
      input,
    }),
  );
}

function printPeak(method, range) {
  const both = Mat.wrap(new Uint8Array(readFileSync(0)), [2 * ROWS, COLS]);
  const [matcher] = METHODS[method](range);
  matcher.compute(both.roi([0, 0, 32, 32]), both.roi([0, 0, 32, 32]));
  const before = process.memoryUsage.rss();
  matcher.compute(both.rowRange(0, ROWS), both.rowRange(ROWS, 2 * ROWS));
  process.stdout.write(((peakKibibytes() * 1024 - before) / 1e6).toFixed(0));
}

async function table() {
  const pair = await Promise.all(
    ['L', 'R'].map(async (side) => resize(await read(`opencv/aloe${side}.jpg`), [COLS, ROWS])),
  );
  const head = [
    'matcher',
    ...SCENES.map(({ name }) => name),
    'time',
    `MB at ${MEMORY_RANGES.join(', ')} disparities`,
  ];
  const rows = [head, head.map(() => '---')];
  for (const method of Object.keys(METHODS)) {
    const errors = await Promise.all(SCENES.map((scene) => accuracy(method, scene)));
    const peaks = MEMORY_RANGES.map((range) => memory(method, range, pair));
    rows.push([method, ...errors, time(method, pair), peaks.join(', ')]);
  }
  const lines = rows.map((cells) => `| ${cells.join(' | ')} |`);
  return [...lines, '', `Measured on one thread of ${cpus()[0].model.trim()}.`].join('\n');
}

setNumThreads(1);
const [flag, ...rest] = process.argv.slice(2);
if (flag === '--peak') {
  printPeak(rest[0], Number(rest[1]));
} else {
  const text = await table();
  console.log(text);
  if (flag === '--write') {
    const page = new URL('../../docs/stereo.md', import.meta.url);
    const marked = /(?<=<!-- table -->\n)[\s\S]*(?=<!-- end of table -->)/;
    writeFileSync(
      page,
      readFileSync(page, 'utf8').replace(marked, () => `\n${text}\n\n`),
    );
  }
}
