import { CvError } from '@cv/core';
import { COMPARISON_HEADINGS, comparisonCells } from '../compare/cells.js';
import { compareRuns, type Verdict } from '../compare/compare.js';
import { machineLine } from '../run/machine.js';
import { readRuns } from '../run/read-run.js';
import { geometricMean } from '../statistics/summary.js';
import { formatChange, formatTable } from '../text/format.js';

const fn = 'cv-perf compare';

/** Gives the exit code. `threshold` is in per cent. */
export function compareCommand(oldPath: string, newPath: string, { threshold = 10 }): number {
  const [older, newer] = [readRuns(fn, oldPath), readRuns(fn, newPath)];
  const comparisons = compareRuns(older, newer, { threshold: threshold / 100 });
  const counts = new Map<Verdict, number>();
  for (const { verdict } of comparisons) counts.set(verdict, (counts.get(verdict) ?? 0) + 1);
  const ratios = comparisons.flatMap(({ ratio }) => ratio ?? []);
  if (ratios.length === 0 && !counts.has('failed')) {
    throw new CvError('BAD_ARGUMENT', `${fn}: ${oldPath} and ${newPath} have no test in common`);
  }

  const [before, after] = [machineLine(older[0].machine), machineLine(newer[0].machine)];
  if (before !== after) console.log(`The machines differ.\n  old: ${before}\n  new: ${after}\n`);
  console.log(formatTable([COMPARISON_HEADINGS, ...comparisons.map(comparisonCells)]));
  const tally = [...counts].map(([verdict, count]) => `${count} ${verdict}`).join(', ');
  const overall =
    ratios.length > 1 ? `; geometric mean ${formatChange(geometricMean(ratios))}` : '';
  console.log(`\n${tally}${overall}`);
  return counts.has('slower') || counts.has('failed') ? 1 : 0;
}
