import { CALIB_RATIONAL_MODEL } from '@cv/calib3d';
import type { Size } from '@cv/core';
import { valuesOf } from '@cv/core/internal';
import { imencode } from '@cv/imgcodecs';
import { stringifyStorage } from '@cv/persistence';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Board, nameOf, PATTERNS, pointsOf } from '../calibrate/board.js';
import { type Fit, fitCamera, fitRig } from '../calibrate/fit.js';
import { coverageOf, drawCalibration } from '../calibrate/picture.js';
import { commonest, findShots, type Skipped } from '../calibrate/shots.js';
import { Failure } from '../output/failure.js';
import { writeResults } from '../output/folder.js';
import { withProgress } from '../output/progress.js';
import { printable, type Terminal } from '../output/terminal.js';
import { writeJson } from '../storage/json.js';

interface CalibrateOptions {
  board: Size;
  square: number;
  pattern: Board['pattern'];
  right?: string[];
  rational?: boolean;
  out: string;
  json?: boolean;
}

const LEAST_SHOTS = 3;
/** An error past this share of the image's width is more than careless photographs explain. */
const POOR_FIT = 1 / 640;

export function addCalibrate(program: Command, terminal: Terminal): void {
  program
    .command('calibrate')
    .description('calibrate a camera, or a rig of two, from photographs of a board')
    .argument('<IMAGES...>', 'photographs of the board, tilted in different ways')
    .requiredOption(
      '--board <WxH>',
      'inner corners or circles in a row, and rows, such as 9x6',
      parseBoard,
    )
    .option(
      '--square <S>',
      'the side of a square, in the unit that results should have',
      parseLength,
      1,
    )
    .addOption(
      new Option('--pattern <KIND>', 'what is on the board').choices(PATTERNS).default(PATTERNS[0]),
    )
    .option('--right <IMAGES...>', "the right camera's photographs, in the same order")
    .option('--rational', 'fit eight coefficients of distortion, for a wide lens')
    .requiredOption('--out <DIR>', 'the folder for camera.yml and coverage.png')
    .option('--json', 'print the results as JSON in place of the summary')
    .action((paths: string[], options: CalibrateOptions) => calibrate(paths, options, terminal));
}

function parseBoard(text: string): Size {
  const [width, height] =
    /^\s*(\d{1,3})\s*[x×,]\s*(\d{1,3})\s*$/i.exec(text)?.slice(1).map(Number) ?? [];
  if (width >= 3 && height >= 3) return { width, height };
  throw new InvalidArgumentError('It must be two counts from 3 to 999, such as 9x6.');
}

function parseLength(text: string): number {
  if (Number(text) >= 1e-9 && Number(text) <= 1e9) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0 without a unit, such as 0.025.');
}

async function calibrate(
  paths: string[],
  options: CalibrateOptions,
  terminal: Terminal,
): Promise<void> {
  const { right, out } = options;
  if (right && right.length !== paths.length) {
    throw new Failure(
      `calibrate: each photograph needs a partner, but there are ${paths.length} left and ${right.length} right`,
    );
  }
  const board = { ...options.board, square: options.square, pattern: options.pattern };
  const cameras = right ? [paths, right] : [paths];
  const { shots, skipped } = await withProgress(terminal, 'Finding the board', (report) =>
    findShots(cameras, board, report),
  );
  if (shots.length < LEAST_SHOTS)
    throw tooFew(shots.length, right ? 'pairs' : 'photographs', skipped);

  const flags = options.rational ? CALIB_RATIONAL_MODEL : 0;
  const fit = await withProgress(terminal, 'Calibrating, step', (report) =>
    (right ? fitRig : fitCamera)(shots, pointsOf(board), {
      flags,
      onProgress: (step) => report(step),
    }),
  );
  const { size } = shots[0][0];
  const calibration = {
    image_width: size.width,
    image_height: size.height,
    board_width: board.width,
    board_height: board.height,
    square_size: board.square,
    rms: fit.rms,
    camera_matrix: fit.cameras[0].cameraMatrix,
    distortion_coefficients: fit.cameras[0].distCoeffs,
    ...fit.rig,
  };
  const files = {
    'camera.yml': stringifyStorage(calibration),
    'coverage.png': (await imencode('.png', drawCalibration(fit.photos, fit.rms))).buf,
  };
  await writeResults('calibrate', out, files, cameras.flat());

  for (const warning of warningsOf(fit, size)) terminal.error(`cv: calibrate: ${warning}\n`);
  if (options.json) {
    const views = fit.photos.flat().map(({ path, error }) => ({ path, error }));
    const coverage = Math.min(...fit.photos.map(coverageOf));
    writeJson(
      { ...calibration, coverage, views, skipped: skipped.map((item) => ({ ...item })) },
      terminal.out,
    );
    return terminal.out('\n');
  }
  const lines = [
    `Calibrated from ${shots.length} of ${paths.length} ${right ? 'pairs' : 'photographs'} of a ${nameOf(board)}: rms ${fit.rms.toFixed(3)} pixels.`,
    ...summaryOf(fit),
    ...skipped.map(({ path, reason }) => `Skipped     ${path}: ${reason}`),
    `Wrote       ${Object.keys(files).join(', ')} in ${out}`,
  ];
  terminal.out(`${lines.map(printable).join('\n')}\n`);
}

function tooFew(count: number, what: string, skipped: readonly Skipped[]): Failure {
  const causes = skipped.filter(({ reason }) => !reason.startsWith('its partner'));
  const reason = commonest(causes.map((item) => item.reason));
  const example = causes.find((item) => item.reason === reason);
  const others = skipped.length > 1 ? ` and ${skipped.length - 1} more` : '';
  const why = example ? `; skipped ${example.path} (${reason})${others}` : '';
  return new Failure(
    `calibrate: at least ${LEAST_SHOTS} ${what} must show the board, got ${count}${why}`,
  );
}

function warningsOf({ rms, rig }: Fit, size: Size): string[] {
  const warnings: string[] = [];
  if (rms > Math.max(1, POOR_FIT * size.width)) {
    const causes = rig
      ? 'pairs that are out of order or were not taken at once'
      : 'blur or a bent board';
    warnings.push(`an rms of ${rms.toFixed(1)} pixels is poor; look in coverage.png for ${causes}`);
  }
  if (rig && rig.P2.data[3] > 0)
    warnings.push('the --right camera is on the left; swap the two lists');
  return warnings;
}

function summaryOf({ cameras, photos, rig }: Fit): string[] {
  const lines = cameras.flatMap(({ cameraMatrix, distCoeffs }, k) => {
    const [fx, , cx, , fy, cy] = valuesOf(cameraMatrix).map((value) => value.toFixed(2));
    const coefficients = valuesOf(distCoeffs)
      .slice(0, 8)
      .map((value) => value.toFixed(4));
    return [
      `${(rig ? ['Left', 'Right'][k] : 'Camera').padEnd(12)}fx ${fx}, fy ${fy}, cx ${cx}, cy ${cy}`,
      `Distortion  ${coefficients.join(', ')}`,
      `Coverage    ${Math.round(100 * coverageOf(photos[k]))}% of the frame`,
    ];
  });
  if (rig)
    lines.push(
      `Baseline    ${Math.hypot(...valuesOf(rig.T)).toPrecision(4)}, in the unit of --square`,
    );
  const worst = photos.flat().reduce((a, b) => (b.error > a.error ? b : a));
  return [...lines, `Worst       ${worst.path}, ${worst.error.toFixed(3)} pixels`];
}
