/** The true homographies of the Oxford sequences, from the first image to another. */
import { readFileSync } from 'node:fs';
import { Mat } from '@cv/core';
import { getDataPath } from '@cv/perf';
import { readStorage } from '@cv/persistence';

/** To the third view of the graffiti. */
export const graffitiTruth = (): Mat => readStorage(getDataPath('opencv/H1to3p.xml')).H13 as Mat;

export function boatTruth(view: number): Mat {
  const text = readFileSync(getDataPath(`oxford/boat/H1to${view}p`), 'utf8');
  return Mat.wrap(Float64Array.from(text.trim().split(/\s+/), Number), [3, 3]);
}
