import { basename, dirname } from 'node:path';
import { CvError, type Mat } from '@cv/core';
import { describe } from '@cv/core/internal';
import { type ColumnSchema, loadModel, type StatModel } from '@cv/ml';
import type { Command } from 'commander';
import { Failure } from '../output/failure.js';
import { writeResults } from '../output/folder.js';
import { type Report, withProgress } from '../output/progress.js';
import { printable, type Terminal } from '../output/terminal.js';
import { csvOf } from '../tables/csv.js';
import { addTableFlags, readTable, type TableFlags } from '../tables/reading.js';

interface PredictFlags extends TableFlags {
  out?: string;
  json?: boolean;
}

type Prediction = (string | number)[];

/** Rows are predicted this many at a time, with progress shown between. */
const BATCH_ROWS = 8192;

export function addPredict(program: Command, terminal: Terminal): void {
  const command = program
    .command('predict')
    .description('apply a model to each row of a table, and print the predictions as CSV')
    .argument('<MODEL>', 'a model file from cv train or from OpenCV')
    .argument('<DATA>', 'a CSV file with a row for each sample')
    .option('--out <FILE>', 'write the CSV to this file');
  addTableFlags(command)
    .option('--json', 'print { predictions } in place of the CSV')
    .action(async (modelPath: string, dataPath: string, flags: PredictFlags) => {
      const model = readModel(modelPath);
      const samples = readSamples(model, dataPath, flags, terminal);
      const rows = await withProgress(terminal, 'Predicting', (report) =>
        predict(model, samples, report),
      );
      const { out, json } = flags;
      const csv = () => csvOf([headingsOf(model, rows[0].length), ...rows]);
      if (out !== undefined) {
        await writeResults('predict', dirname(out), { [basename(out)]: csv() }, [
          modelPath,
          dataPath,
        ]);
      }
      const predictions = rows.map((row) => (row.length === 1 ? row[0] : row));
      if (json) terminal.out(`${JSON.stringify({ predictions })}\n`);
      else if (out === undefined) terminal.out(csv());
      else terminal.out(`${printable(`Wrote ${rows.length} predictions to ${out}`)}\n`);
    });
}

function readModel(path: string): StatModel {
  try {
    return loadModel(path) as StatModel;
  } catch (cause) {
    if (!(cause instanceof CvError)) throw cause;
    throw new Failure(cause.message.replace('loadModel', 'predict'), { cause });
  }
}

function readSamples(model: StatModel, path: string, flags: TableFlags, terminal: Terminal): Mat {
  const onWarning = (message: string) =>
    terminal.error(`cv: ${printable(`predict: ${message}`)}\n`);
  const { schema } = model;
  const data = readTable('predict', path, flags, { schema, target: null, onWarning });
  if (schema) return data.getSamples();

  // A model that knows no names takes the columns of numbers, in their order.
  const columns = data.schema?.variables ?? [];
  const texts = columns.filter(({ categories }) => categories).map(({ name }) => name);
  const [found, wanted] = [columns.length - texts.length, model.getVarCount()];
  if (found !== wanted) {
    const hint =
      found > wanted
        ? 'leave the others out with --ignore'
        : texts.length > 0 && `${describe(texts[0])} holds text`;
    const counts = `the model takes ${wanted} columns of numbers, but ${path} has ${found}`;
    throw new Failure(`predict: ${counts}${hint ? `; ${hint}` : ''}`);
  }
  if (texts.length === 0) return data.getSamples();
  const ignore = [...(flags.ignore ?? []), ...texts];
  return readTable('predict', path, flags, { target: null, ignore }).getSamples();
}

function predict(model: StatModel, samples: Mat, report: Report): Prediction[] {
  const spell = spellerOf(model.schema?.response);
  const rows: Prediction[] = [];
  while (rows.length < samples.rows) {
    const batch = samples.rowRange(rows.length, Math.min(rows.length + BATCH_ROWS, samples.rows));
    for (const row of model.predict(batch).toArray()) rows.push(row.map(spell));
    report(rows.length, samples.rows);
  }
  return rows;
}

/** Turns a prediction into its label, or into the shortest number that means the same float. */
function spellerOf(response: ColumnSchema | undefined): (value: number) => string | number {
  return (value) => {
    const label = response?.categories?.[value];
    if (label !== undefined || Number.isInteger(value)) return label ?? value;
    const rounded = [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits)));
    return rounded.find((short) => Math.fround(short) === value) ?? value;
  };
}

function headingsOf({ schema }: StatModel, outputs: number): string[] {
  const name = schema?.response.name.replace(/^column \d+$/, '') || 'prediction';
  return outputs === 1 ? [name] : Array.from({ length: outputs }, (_, i) => `${name} ${i}`);
}
