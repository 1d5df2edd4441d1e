import {
  createFeatureDetector,
  DRAW_MATCHES_FLAGS_DRAW_RICH_KEYPOINTS,
  drawKeypoints,
  type FeatureDetectorName,
} from '@cv/features2d';
import { IMREAD_ANYCOLOR, imencode, imread } from '@cv/imgcodecs';
import { type FileNode, FileStorage } from '@cv/persistence';
import type { Command } from 'commander';
import { detectorOption } from '../features/detector-option.js';
import { writeResults } from '../output/folder.js';
import { Stopwatch } from '../output/stopwatch.js';
import { printable, type Terminal } from '../output/terminal.js';

export interface FeaturesOptions {
  detector: FeatureDetectorName;
  settings?: string;
}

export function addFeatures(program: Command, terminal: Terminal): void {
  program
    .command('features')
    .description('find the keypoints of an image')
    .argument('<IMAGE>', 'the image to search')
    .addOption(detectorOption())
    .option('--settings <FILE>', "a storage file of the detector's settings, such as keypoints.yml")
    .requiredOption('--out <DIR>', 'the folder for keypoints.png and keypoints.yml')
    .option('--json', 'print { detector, count, keypoints } in place of the summary')
    .action(async (path: string, options: FeaturesOptions & { out: string; json?: boolean }) => {
      const stopwatch = new Stopwatch();
      const { files, json } = await findFeatures(path, options, stopwatch);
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

/** The settings are the file's first map, as OpenCV and this command write them, or else its top. */
function settingsIn(path: string): FileNode {
  const storage = new FileStorage(path);
  const first = storage.getFirstTopLevelNode();
  return first.isMap() && first.name !== 'detector' ? first : storage.root();
}

/** The work of `cv features` on one image. */
export async function findFeatures(
  path: string,
  options: FeaturesOptions,
  stopwatch = new Stopwatch(),
) {
  const detector = createFeatureDetector(options.detector);
  if (options.settings) detector.read(settingsIn(options.settings));
  const image = await imread(path, { flags: IMREAD_ANYCOLOR });
  stopwatch.lap('reading');
  const keypoints = detector.detect(image);
  stopwatch.lap('detecting');

  const storage = new FileStorage('.yml', FileStorage.WRITE | FileStorage.MEMORY);
  detector.write(storage, 'settings');
  storage.write('image_width', image.cols).write('image_height', image.rows);
  storage.write('keypoints', keypoints);
  const picture = drawKeypoints(image, keypoints, {
    flags: DRAW_MATCHES_FLAGS_DRAW_RICH_KEYPOINTS,
  });
  const files = {
    'keypoints.png': (await imencode('.png', picture)).buf,
    'keypoints.yml': storage.releaseAndGetString(),
  };
  return { files, json: { detector: options.detector, count: keypoints.length, keypoints } };
}
