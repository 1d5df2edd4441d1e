/** How much a trained model relies on each variable. */
import { Mat } from '@cv/core';
import { type Model, ROW_SAMPLE, type StatModel, TrainData } from '@cv/ml';
import type { Report } from '../output/progress.js';

/** About how many predictions are spent on a model that must be probed. */
const PROBES = 20_000;
const LEAST_ROWS = 50;

/** How much worse the model does when a variable's values are swapped among samples. */
function harmOfShuffling(model: StatModel, data: TrainData, report: Report): number[] {
  const isSplit = data.getNTestSamples() > 0;
  const all = isSplit ? data.getTestSamples() : data.getTrainSamples();
  const answers = isSplit ? data.getTestResponses() : data.getTrainResponses();
  const { cols } = all;
  const rows = Math.min(all.rows, Math.max(LEAST_ROWS, Math.floor(PROBES / cols)));
  const original = all.data;
  const values = original.slice(0, rows * cols);
  const probe = new TrainData(
    Mat.wrap(values, [rows, cols]),
    ROW_SAMPLE,
    answers.rowRange(0, rows),
  );
  const usual = model.calcError(probe).error;
  return Array.from({ length: cols }, (_, x) => {
    // The split has put the samples in a random order, so each takes its neighbour's value.
    for (let y = 0; y < rows; y++) values[y * cols + x] = original[((y + 1) % rows) * cols + x];
    const { error } = model.calcError(probe);
    for (let y = 0; y < rows; y++) values[y * cols + x] = original[y * cols + x];
    report(x + 1, cols);
    return Math.max(error - usual, 0);
  });
}

/** A share for each variable. They sum to 1, unless none matters. */
export function importancesOf(model: Model, data: TrainData, report: Report): number[] {
  const amounts =
    'getVarImportance' in model
      ? [...model.getVarImportance().data]
      : harmOfShuffling(model as StatModel, data, report);
  const total = amounts.reduce((sum, amount) => sum + amount, 0);
  return amounts.map((amount) => (total > 0 ? amount / total : 0));
}
