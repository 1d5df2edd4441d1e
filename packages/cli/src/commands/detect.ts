import { existsSync } from 'node:fs';
import type { Mat } from '@cv/core';
import { type Command, Option } from 'commander';
import { isImageName } from '../arguments/images.js';
import { integerFrom, numberIn } from '../arguments/numbers.js';
import { detectInFile } from '../detect/detect-file.js';
import { type FinderOptions, makeFinder } from '../detect/finder.js';
import { outline } from '../detect/outline.js';
import { writeResults } from '../output/folder.js';
import { withProgress } from '../output/progress.js';
import { printable, type Terminal } from '../output/terminal.js';
import { counted } from '../output/words.js';
import { annotateVideo } from '../video/annotate.js';

interface DetectOptions extends FinderOptions {
  people?: boolean;
  tolerant?: boolean;
  out: string;
  json?: boolean;
}

const isSequence = (path: string) => /%\d*d/.test(path) && !existsSync(path);

/** Adds the options that choose and tune a detector. */
export function addFinderOptions(command: Command): Command {
  return command
    .option('--cascade <FILE>', "a Haar or LBP cascade, such as one of OpenCV's for faces")
    .addOption(new Option('--people', 'find upright people, by HOG').conflicts('cascade'))
    .option(
      '--scale <S>',
      'the ratio of one size to the next (default: 1.1; people 1.05)',
      numberIn(1.001, 4),
    )
    .option(
      '--neighbours <N>',
      'an object needs more hits than this (default: 3; people 2)',
      integerFrom(0),
    )
    .option('--min-size <PIXELS>', 'the side of the smallest object', integerFrom(0))
    .hook('preAction', () => {
      const { cascade, people } = command.opts<DetectOptions>();
      if (cascade === undefined && !people) command.error('error: give --cascade FILE or --people');
    });
}

export function addDetect(program: Command, terminal: Terminal): void {
  const command = program
    .command('detect')
    .description('find faces, people or other objects in an image or a video')
    .argument('<IMAGE|VIDEO>', 'a file, or a pattern such as frames/%04d.png');
  addFinderOptions(command)
    .option('--tolerant', 'read past damage in a video')
    .option('--out <DIR>', 'the folder for detections.json, and detections.png or .mp4', 'out')
    .option('--json', 'print { width, height, objects }, or for a video { frames, detections }')
    .action(async (path: string, options: DetectOptions) => {
      const detect = isImageName(path) && !isSequence(path) ? inImage : inVideo;
      const { json, summary } = await detect(path, options, terminal);
      terminal.out(`${options.json ? JSON.stringify(json) : printable(summary)}\n`);
    });
}

const modelsOf = ({ cascade }: DetectOptions) => (cascade === undefined ? [] : [cascade]);

async function inImage(path: string, options: DetectOptions) {
  const { json, files } = await detectInFile(path, makeFinder(options));
  await writeResults('detect', options.out, files, [path, ...modelsOf(options)]);
  const wrote = `Wrote detections.png and detections.json in ${options.out}`;
  return { json, summary: `Found ${counted(json.objects.length, 'object')} in ${path}. ${wrote}` };
}

async function inVideo(input: string, options: DetectOptions, terminal: Terminal) {
  const { out, tolerant } = options;
  const find = makeFinder(options);
  let detections = 0;
  const annotate = (frame: Mat) => {
    const objects = find(frame);
    detections += objects.length;
    outline(frame, objects);
    return { objects };
  };
  const job = { command: 'detect', name: 'detections', input, out, tolerant, annotate };
  const frames = await withProgress(terminal, 'Detecting', (report) =>
    annotateVideo({ ...job, otherInputs: modelsOf(options) }, report),
  );
  const found = `Made ${counted(detections, 'detection')} in ${counted(frames, 'frame')} of ${input}`;
  const summary = `${found}. Wrote detections.mp4 and detections.json in ${out}`;
  return { json: { frames, detections }, summary };
}
