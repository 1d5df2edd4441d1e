import type { Command } from 'commander';
import { detectorOption } from '../features/detector-option.js';
import { type FeaturesOptions, findFeatures, makeDetector } from '../features/find-features.js';
import { writeResults } from '../output/folder.js';
import { Stopwatch } from '../output/stopwatch.js';
import { printable, type Terminal } from '../output/terminal.js';

/** Adds the options that choose and tune a detector. */
export function addDetectorOptions(command: Command): Command {
  return command
    .addOption(detectorOption())
    .option(
      '--settings <FILE>',
      "a storage file of the detector's settings, such as keypoints.yml",
    );
}

export function addFeatures(program: Command, terminal: Terminal): void {
  const command = program
    .command('features')
    .description('find the keypoints of an image')
    .argument('<IMAGE>', 'the image to search');
  addDetectorOptions(command)
    .requiredOption('--out <DIR>', 'the folder for keypoints.png and keypoints.yml')
    .option('--json', 'print { detector, count, keypoints } in place of the summary')
    .action(async (path: string, options: FeaturesOptions & { out: string; json?: boolean }) => {
      const stopwatch = new Stopwatch();
      const { files, keypoints } = await findFeatures(path, makeDetector(options), stopwatch);
      const json = { detector: options.detector, count: keypoints.length, keypoints };
      const inputs = options.settings ? [path, options.settings] : [path];
      await writeResults('features', options.out, files, inputs);
      stopwatch.lap('writing');
      const summary = [
        `Found ${json.count} ${json.detector} keypoint${json.count === 1 ? '' : 's'} in ${path}.`,
        `Time     ${stopwatch}`,
        `Wrote    ${Object.keys(files).join(', ')} in ${options.out}`,
      ];
      terminal.out(`${options.json ? JSON.stringify(json) : summary.map(printable).join('\n')}\n`);
    });
}
