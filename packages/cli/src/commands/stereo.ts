import { type Command, InvalidArgumentError, Option } from 'commander';
import { readRigFiles } from '../camera/files.js';
import { writeResults } from '../output/folder.js';
import { withProgress } from '../output/progress.js';
import { printable, type Terminal } from '../output/terminal.js';
import { METHODS } from '../stereo/match.js';
import { matchFiles, type StereoJob, type StereoSummary } from '../stereo/match-files.js';
import { MAX_RANGE } from '../stereo/range.js';

interface StereoOptions extends Omit<StereoJob, 'rig'> {
  camera?: string[];
  encoding?: string;
  out: string;
  json?: boolean;
}

export function addStereo(program: Command, terminal: Terminal): void {
  program
    .command('stereo')
    .description(
      'find the disparities of a stereo pair and, for a calibrated rig, its points in space',
    )
    .argument('<LEFT>', 'the left photograph')
    .argument('<RIGHT>', 'the right photograph')
    .addOption(
      new Option(
        '--method <METHOD>',
        'block, semi-global, belief propagation, or its constant-space kind',
      )
        .choices(Object.keys(METHODS))
        .default('sgbm'),
    )
    .option(
      '--disparities <N>',
      'how many to try (default: found from the pair)',
      between(1, MAX_RANGE),
    )
    .option(
      '--camera <FILE>',
      "the rig's calibration, as cv calibrate --right writes it; give it twice for one in two files",
      (path: string, paths: string[] = []) => [...paths, path],
    )
    .option('--encoding <NAME>', 'the code page of a camera file that is not Unicode, such as gbk')
    .option(
      '--max-memory <MIB>',
      'the most that the search may take (default: 2048)',
      between(1, 2 ** 30),
    )
    .addOption(
      new Option('--device [N]', 'match on a GPU, as cv info numbers them; for bm, bp and csbp')
        .preset('0')
        .argParser(between(0, 2 ** 31 - 1)),
    )
    .requiredOption(
      '--out <DIR>',
      'the folder for disparity.png, colour.png and, with --camera, cloud.ply',
    )
    .option(
      '--json',
      'print { method, width, height, disparities, matched, … } in place of the summary',
    )
    .action(async (left: string, right: string, options: StereoOptions) => {
      terminal.out(await stereo([left, right], options, terminal));
    });
}

const between = (min: number, max: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
};

async function stereo(
  paths: [string, string],
  options: StereoOptions,
  terminal: Terminal,
): Promise<string> {
  const { camera = [], out } = options;
  const rig = options.camera && readRigFiles('stereo', camera, options.encoding);
  const { files, summary } = await withProgress(terminal, 'Matching', (report) =>
    matchFiles(paths, { ...options, rig }, report),
  );
  await writeResults('stereo', out, files, [...paths, ...camera]);

  if (options.json) return `${JSON.stringify(summary)}\n`;
  const { method, disparities, matched, points } = summary;
  const lines = [
    `Matched ${(100 * matched).toFixed(1)}% of ${paths[0]} by ${method}, over ${disparities} disparities.`,
    ...placeOf(summary),
    ...(points === undefined ? [] : [`The cloud has ${points} points.`]),
    `Wrote ${Object.keys(files).join(', ')} in ${out}`,
  ];
  return `${lines.map(printable).join('\n')}\n`;
}

/** Where the search ran, if a device was asked for. */
function placeOf({ method, device, backend }: StereoSummary): string[] {
  if (device === undefined) return [];
  if (backend === 'cuda' || backend === 'opencl') return [`It ran on ${device} (${backend}).`];
  return [
    `It ran on the host (${backend}): ${method} has no device kernel, but bm, bp and csbp do.`,
  ];
}
