import { mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { meanStdDev } from '@cv/core';
import { fileError } from '@cv/core/internal';
import { type StatModel, type TrainData, VAR_CATEGORICAL, VAR_ORDERED } from '@cv/ml';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { Failure } from '../output/failure.js';
import { withProgress } from '../output/progress.js';
import { isSameFile } from '../output/same-file.js';
import { printable, type Terminal } from '../output/terminal.js';
import { importancesOf } from '../tables/importance.js';
import {
  addTableFlags,
  collect,
  readTable,
  type TableFlags,
  wholeNumber,
} from '../tables/reading.js';
import { createModel, RECIPES, type RecipeName, recipeNamed } from '../tables/recipes.js';

interface TrainFlags extends TableFlags {
  target: string;
  out: string;
  model: RecipeName;
  task?: keyof typeof TASKS;
  categorical?: string[];
  holdOut: number;
  seed: number;
  set?: object;
  json?: boolean;
}

interface Score {
  accuracy?: number;
  rmse?: number;
  /** The share of the target's variance that the model explains. */
  r2?: number;
}

interface Summary extends Score {
  model: RecipeName;
  target: string;
  /** 0 for regression. */
  classes: number;
  trained: number;
  heldOut: number;
  importances: { name: string; importance: number }[];
}

const TASKS = { classify: VAR_CATEGORICAL, regress: VAR_ORDERED };
const MODEL_NAMES = Object.keys(RECIPES).join(', ');
const LISTED_VARIABLES = 20;
const BAR_LENGTH = 30;

function modelName(text: string): RecipeName {
  const name = recipeNamed(text);
  if (name) return name;
  throw new InvalidArgumentError(`It must be one of ${MODEL_NAMES}.`);
}

function share(text: string): number {
  const value = Number(text);
  if (text.trim() !== '' && value >= 0 && value < 1) return value;
  throw new InvalidArgumentError('It must be at least 0, and below 1.');
}

function setting(text: string, earlier: object = {}): object {
  const [, name, value] = /^(\w+)=(.*)$/.exec(text) ?? [];
  try {
    return { ...earlier, [name]: JSON.parse(value) };
  } catch {
    throw new InvalidArgumentError('It must be NAME=VALUE, with a number or other JSON.');
  }
}

export function addTrain(program: Command, terminal: Terminal): void {
  const command = program
    .command('train')
    .description('learn to predict one column of a table from the others')
    .argument('<DATA>', 'a CSV file with a row for each sample')
    .requiredOption('--target <COLUMN>', 'the column to predict: its heading, or its index from 0')
    .requiredOption('--out <MODEL>', 'the model file: .yml, .xml or .json, perhaps with .gz')
    .option('--model <KIND>', MODEL_NAMES, modelName, 'gbtrees')
    .addOption(new Option('--task <TASK>', 'overrule the guess').choices(Object.keys(TASKS)))
    .option('--set <NAME=VALUE>', "change one of the model's options; may be repeated", setting)
    .option('--hold-out <SHARE>', 'the share of the rows to score the model on', share, 0.2)
    .option('--seed <N>', 'decides which rows those are', wholeNumber, 0)
    .option('--categorical <COLUMN>', 'read a column as categories; may be repeated', collect);
  addTableFlags(command)
    .option('--json', 'print the score and the importances as JSON')
    .action((path: string, flags: TrainFlags) => train(path, flags, terminal));
}

async function train(path: string, flags: TrainFlags, terminal: Terminal): Promise<void> {
  const { out, target, categorical, task, seed } = flags;
  prepareOutput(path, out);
  const data = readTable('train', path, flags, {
    target,
    categorical,
    targetType: task && TASKS[task],
    onWarning: (message) => terminal.error(`cv: ${printable(`train: ${message}`)}\n`),
  }).setTrainTestSplitRatio(1 - flags.holdOut, { seed });
  const { variables = [], response } = data.schema ?? {};
  const classes = countClasses(data);
  const model = createModel(flags.model, { data, classes }, flags.set ?? {});

  await withProgress(terminal, 'Training', (onProgress) => {
    const options = { onProgress, prepare: true, fromLabels: true };
    (model as StatModel).train(data, options);
  });
  const shares = await withProgress(terminal, 'Weighing the columns', (report) =>
    importancesOf(model, data, report),
  );
  const summary: Summary = {
    model: flags.model,
    target: response?.name ?? target,
    classes,
    trained: data.getNTrainSamples(),
    heldOut: data.getNTestSamples(),
    ...scoreOf(model as StatModel, data),
    importances: variables
      .map(({ name }, i) => ({ name, importance: shares[i] }))
      .sort((a, b) => b.importance - a.importance),
  };
  try {
    mkdirSync(dirname(out), { recursive: true });
  } catch (cause) {
    throw fileError('train', 'write', out, cause);
  }
  model.save(out);
  const note = model.transformsSamples()
    ? ' (it scales or encodes columns, which OpenCV would not)'
    : '';
  terminal.out(flags.json ? `${JSON.stringify(summary)}\n` : describe(summary, `${out}${note}`));
}

/** Fails before the work is done, where it could not be kept. */
function prepareOutput(input: string, out: string): void {
  if (isSameFile(input, out)) {
    throw new Failure(`train: ${out} is the input, and would be overwritten; choose another --out`);
  }
  try {
    if (statSync(out, { throwIfNoEntry: false })?.isDirectory()) {
      throw new Failure('it is a folder');
    }
  } catch (cause) {
    throw fileError('train', 'write', out, cause);
  }
}

function countClasses(data: TrainData): number {
  if (data.getVarType().data.at(-1) !== VAR_CATEGORICAL) return 0;
  const { size } = new Set(data.getTrainResponses().data);
  if (size < 2) throw new Failure('train: the target is the same in every row to train on');
  if (size <= Math.max(100, data.getNTrainSamples() / 2)) return size;
  throw new Failure(`train: the target has ${size} classes, most of them in only one row`);
}

function scoreOf(model: StatModel, data: TrainData): Score {
  if (data.getNTestSamples() === 0) return {};
  const { error } = model.calcError(data, true);
  if (model.isClassifier()) return { accuracy: (100 - error) / 100 };
  const variance = meanStdDev(data.getTestResponses()).stddev.at(0, 0) ** 2;
  return { rmse: Math.sqrt(error), r2: variance > 0 ? 1 - error / variance : undefined };
}

const percent = (value: number): string => `${(100 * value).toFixed(1)}%`;

function describeScore({ accuracy, rmse, r2, heldOut }: Summary): string {
  if (accuracy !== undefined) return `${percent(accuracy)} correct on ${heldOut} held-out rows`;
  if (rmse === undefined) return 'none, since no rows were held out';
  const fit = r2 === undefined ? '' : `, R² ${r2.toFixed(3)}`;
  return `RMS error ${Number(rmse.toPrecision(4))}${fit} on ${heldOut} held-out rows`;
}

function describe(summary: Summary, written: string): string {
  const { model, target, classes, trained, importances } = summary;
  const listed = importances.slice(0, LISTED_VARIABLES);
  const width = Math.min(Math.max(...listed.map(({ name }) => name.length)), 40);
  const bar = (value: number) =>
    '█'.repeat(Math.round((BAR_LENGTH * value) / (listed[0].importance || 1)));
  const more = importances.length - listed.length;
  const lines = [
    `Trained ${model} on ${trained} rows to predict ${target} (${classes ? `${classes} classes` : 'a quantity'}).`,
    `Score  ${describeScore(summary)}`,
    `Wrote  ${written}`,
    'Importance',
    ...listed.map(({ name, importance }) =>
      `  ${name.padEnd(width)} ${percent(importance).padStart(6)} ${bar(importance)}`.trimEnd(),
    ),
    ...(more > 0 ? [`  … ${more} more`] : []),
  ];
  return `${lines.map(printable).join('\n')}\n`;
}
