import { CvError, type Point, type Size } from '@cv/core';
import { IMREAD_GRAYSCALE, imread } from '@cv/imgcodecs';
import type { Report } from '../output/progress.js';
import { type Board, findBoard, numberedLike } from './board.js';

export interface Photo {
  readonly path: string;
  readonly size: Size;
  readonly points: Point[];
}

/** What each camera saw at one moment. */
export type Shot = readonly Photo[];

export interface Skipped {
  readonly path: string;
  readonly reason: string;
}

const isPhoto = (result: Photo | Skipped): result is Photo => 'points' in result;
const textOf = ({ width, height }: Size) => `${width}×${height}`;

/** Finds the board in the photographs of each camera. A shot is used only if all of its are. */
export async function findShots(
  cameras: readonly (readonly string[])[],
  board: Board,
  report: Report,
): Promise<{ shots: Shot[]; skipped: Skipped[] }> {
  const results: (Photo | Skipped)[][] = [];
  for (let i = 0; i < cameras[0].length; i++) {
    results.push(await Promise.all(cameras.map((paths) => examine(paths[i], board))));
    report((i + 1) * cameras.length, cameras[0].length * cameras.length);
  }
  const usual = commonest(
    results
      .flat()
      .filter(isPhoto)
      .map(({ size }) => textOf(size)),
  );
  const sized = (result: Photo | Skipped): Photo | Skipped => {
    if (!isPhoto(result) || textOf(result.size) === usual) return result;
    return {
      path: result.path,
      reason: `it is ${textOf(result.size)}, and the others are ${usual}`,
    };
  };

  const [shots, skipped]: [Shot[], Skipped[]] = [[], []];
  for (const shot of results.map((all) => all.map(sized))) {
    if (shot.every(isPhoto)) {
      shots.push(
        shot.map((photo) => ({
          ...photo,
          points: numberedLike(photo.points, shot[0].points, board),
        })),
      );
      continue;
    }
    const reason = `its partner ${shot.find((result) => !isPhoto(result))?.path} was skipped`;
    skipped.push(
      ...shot.map((result) => (isPhoto(result) ? { path: result.path, reason } : result)),
    );
  }
  return { shots, skipped };
}

async function examine(path: string, board: Board): Promise<Photo | Skipped> {
  try {
    const image = await imread(path, { flags: IMREAD_GRAYSCALE });
    const points = findBoard(image, board);
    return typeof points === 'string'
      ? { path, reason: points }
      : { path, size: image.size, points };
  } catch (error) {
    if (!(error instanceof CvError)) throw error;
    return { path, reason: error.message.replace(/^imread: /, '') };
  }
}

/** Of those that are as common, the first. */
export function commonest(values: readonly string[]): string | undefined {
  const counts = new Map<string, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}
