import { getNumThreads, onKernel } from '@cv/core';
import type { FeatureDetectorName } from '@cv/features2d';
import { imread } from '@cv/imgcodecs';
import type { Command } from 'commander';
import { alignPhotos } from '../align/align-photos.js';
import { detectorOption } from '../features/detector-option.js';
import { writeResults } from '../output/folder.js';
import { Stopwatch } from '../output/stopwatch.js';
import { printable, type Terminal } from '../output/terminal.js';

interface AlignOptions {
  detector: FeatureDetectorName;
  out: string;
  json?: boolean;
}

export function addAlign(program: Command, terminal: Terminal): void {
  program
    .command('align')
    .description('find photograph A in photograph B, and warp it into place')
    .argument('<A>', 'the photograph to look for')
    .argument('<B>', 'the photograph to look in')
    .addOption(detectorOption())
    .requiredOption('--out <DIR>', 'the folder for aligned.png, matches.png and homography.yml')
    .option('--json', 'print { homography, matches, inliers } in place of the summary')
    .action(async (pathA: string, pathB: string, options: AlignOptions) => {
      const backends = new Set<string>();
      const stopListening = onKernel(({ backend }) => backends.add(backend));
      try {
        terminal.out(await align(pathA, pathB, options, backends));
      } finally {
        stopListening();
      }
    });
}

async function align(
  pathA: string,
  pathB: string,
  { detector, out, json }: AlignOptions,
  backends: ReadonlySet<string>,
): Promise<string> {
  const stopwatch = new Stopwatch();
  const [a, b] = [await imread(pathA), await imread(pathB)];
  stopwatch.lap('reading');
  const { location, files } = await alignPhotos(
    { name: pathA, image: a },
    { name: pathB, image: b },
    detector,
    stopwatch,
  );
  const { homography, matches, inliers, outline } = location;
  await writeResults('align', out, files, [pathA, pathB]);
  stopwatch.lap('writing');

  if (json) {
    return `${JSON.stringify({ homography: homography.toArray(), matches: matches.length, inliers: inliers.length })}\n`;
  }
  const threads = getNumThreads();
  const lines = [
    `Found ${pathA} in ${pathB}: ${inliers.length} of ${matches.length} matches agree.`,
    `Corners  ${outline.map(({ x, y }) => `(${x.toFixed(1)}, ${y.toFixed(1)})`).join(' ')}`,
    `Time     ${stopwatch}`,
    `Backend  ${[...backends].join(', ')}, ${threads} thread${threads === 1 ? '' : 's'}`,
    `Wrote    ${Object.keys(files).join(', ')} in ${out}`,
  ];
  return `${lines.map(printable).join('\n')}\n`;
}
