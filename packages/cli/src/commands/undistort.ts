import { join } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type CameraFileOptions, readCameraFile } from '../camera/files.js';
import { undistortedName, undistortFile } from '../camera/undistort-file.js';
import { Failure } from '../output/failure.js';
import { writeResults } from '../output/folder.js';
import { withProgress } from '../output/progress.js';
import { printable, type Terminal } from '../output/terminal.js';

interface UndistortOptions extends CameraFileOptions {
  camera: string;
  alpha?: number;
  out: string;
  json?: boolean;
}

/** Adds the options that choose a camera, and how much of its view is kept. */
export function addCameraOptions(command: Command): Command {
  return command
    .requiredOption('--camera <FILE>', "the camera.yml of cv calibrate, or ROS's camera_info")
    .option(
      '--alpha <A>',
      '0 zooms in until no pixel is black, 1 out until none is lost',
      parseAlpha,
    )
    .addOption(
      new Option('--side <SIDE>', 'which camera of a rig (default: left)').choices([
        'left',
        'right',
      ]),
    )
    .option('--encoding <NAME>', 'the code page of a camera file that is not Unicode, such as gbk');
}

export function addUndistort(program: Command, terminal: Terminal): void {
  const command = program
    .command('undistort')
    .description("remove a lens's distortion from photographs")
    .argument('<IMAGES...>', 'photographs of the size that the camera was calibrated at');
  addCameraOptions(command)
    .requiredOption('--out <DIR>', 'the folder for the results, which keep their names, as PNG')
    .option('--json', 'print { images } in place of the summary')
    .action(async (paths: string[], options: UndistortOptions) => {
      terminal.out(await undistortAll(paths, options, terminal));
    });
}

function parseAlpha(text: string): number {
  if (text.trim() && Number(text) >= 0 && Number(text) <= 1) return Number(text);
  throw new InvalidArgumentError('It must be a number from 0 to 1.');
}

async function undistortAll(
  paths: string[],
  options: UndistortOptions,
  terminal: Terminal,
): Promise<string> {
  const { alpha, out } = options;
  const camera = readCameraFile('undistort', options.camera, options);
  requireDistinctNames(paths);
  const images: { input: string; output: string; camera_matrix: unknown }[] = [];
  await withProgress(terminal, 'Undistorting', (report) => {
    const files = paths.map((input) => {
      const name = undistortedName(input);
      const make = async () => {
        const { bytes, cameraMatrix } = await undistortFile(input, camera, alpha);
        images.push({ input, output: join(out, name), camera_matrix: cameraMatrix.toArray() });
        report(images.length, paths.length);
        return bytes;
      };
      return [name, make] as const;
    });
    return writeResults('undistort', out, Object.fromEntries(files), [options.camera, ...paths]);
  });

  if (options.json) return `${JSON.stringify({ images })}\n`;
  const what = paths.length === 1 ? paths[0] : `${paths.length} photographs`;
  const which = camera.side ? `the ${camera.side} camera of ` : '';
  const where = paths.length === 1 ? images[0].output : out;
  return `${printable(`Undistorted ${what} with ${which}${options.camera}, into ${where}`)}\n`;
}

/** Names that differ only in case are one file on many disks. */
function requireDistinctNames(paths: readonly string[]): void {
  const sources = new Map<string, string>();
  for (const path of paths) {
    const name = undistortedName(path);
    const other = sources.get(name.toLowerCase());
    if (other !== undefined)
      throw new Failure(`undistort: ${other} and ${path} would both become ${name}`);
    sources.set(name.toLowerCase(), path);
  }
}
