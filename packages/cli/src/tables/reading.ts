/** The flags with which `cv train` and `cv predict` read a table. */
import { CvError } from '@cv/core';
import { type CSVOptions, TrainData } from '@cv/ml';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { Failure } from '../output/failure.js';

export type TableFlags = Pick<
  CSVOptions,
  'ignore' | 'header' | 'skipLines' | 'delimiter' | 'decimal' | 'encoding'
>;

/** For a flag that may be given several times. */
export const collect = (value: string, earlier: readonly string[] = []): string[] => [
  ...earlier,
  value,
];

export function wholeNumber(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number.');
}

const NAMED_DELIMITERS = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
]);

export function addTableFlags(command: Command): Command {
  return command
    .option('--ignore <COLUMN>', 'leave a column out; may be repeated', collect)
    .option('--header', 'the first row holds headings')
    .option('--no-header', 'it does not')
    .option('--skip-lines <N>', 'pass over so many lines at the top', wholeNumber)
    .option(
      '--delimiter <TEXT>',
      'what parts the cells, such as ";", tab or space',
      (text) => NAMED_DELIMITERS.get(text) ?? text,
    )
    .addOption(new Option('--decimal <MARK>', 'the decimal mark').choices(['.', ',']))
    .option('--encoding <NAME>', 'the code page of a file that is not Unicode, such as gbk');
}

/** Reads a table, and words its errors in terms of the command's flags. */
export function readTable(
  command: string,
  path: string,
  { ignore, header, skipLines, delimiter, decimal, encoding }: TableFlags,
  options: CSVOptions,
): TrainData {
  try {
    const flags = { ignore, header, skipLines, delimiter, decimal, encoding };
    return TrainData.loadFromCSV(path, { ...flags, ...options });
  } catch (cause) {
    if (!(cause instanceof CvError)) throw cause;
    const message = cause.message
      .replace('TrainData.loadFromCSV', command)
      .replace(/the option header$/, '--header or --no-header')
      .replace(/the option (\w+)(?=( needed\?)?$)/, '--$1');
    throw new Failure(message, { cause });
  }
}
