import type { Mat } from '@cv/core';
import type { Command } from 'commander';
import { integerFrom } from '../arguments/numbers.js';
import { withProgress } from '../output/progress.js';
import { printable, type Terminal } from '../output/terminal.js';
import { counted } from '../output/words.js';
import { headOf, type Track, Tracker } from '../track/tracker.js';
import { drawTrails } from '../track/trails.js';
import { annotateVideo } from '../video/annotate.js';

interface TrackOptions {
  points: number;
  tolerant?: boolean;
  out: string;
  json?: boolean;
}

export function addTrack(program: Command, terminal: Terminal): void {
  program
    .command('track')
    .description('follow corners through a video')
    .argument('<VIDEO>', 'a file, or a pattern such as frames/%04d.png')
    .option('--points <N>', 'the most points to follow at once', integerFrom(1), 200)
    .option('--tolerant', 'read past damage in the video')
    .option('--out <DIR>', 'the folder for tracks.mp4 and tracks.json', 'out')
    .option('--json', 'print { frames, tracks } in place of the summary')
    .action(async (input: string, { points, tolerant, out, json }: TrackOptions) => {
      const tracker = new Tracker(points);
      const annotate = (frame: Mat) => {
        const tracks = tracker.advance(frame);
        drawTrails(frame, tracks);
        return { points: tracks.map(entryOf) };
      };
      const frames = await withProgress(terminal, 'Tracking', (report) =>
        annotateVideo({ command: 'track', name: 'tracks', input, out, tolerant, annotate }, report),
      );
      const tracks = tracker.started;
      const followed = `Followed ${counted(tracks, 'point')} through ${counted(frames, 'frame')}`;
      const summary = `${followed} of ${input}. Wrote tracks.mp4 and tracks.json in ${out}`;
      terminal.out(`${json ? JSON.stringify({ frames, tracks }) : printable(summary)}\n`);
    });
}

function entryOf(track: Track) {
  const { x, y } = headOf(track);
  return { id: track.id, x: Number(x.toFixed(2)), y: Number(y.toFixed(2)) };
}
