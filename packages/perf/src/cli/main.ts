import { CvError } from '@cv/core';
import { Command, CommanderError, Option } from 'commander';
import { compareCommand } from './compare-command.js';
import { positiveInteger, positiveNumber, titlePattern } from './options.js';
import { reportCommand } from './report-command.js';
import { runCommand } from './run-command.js';

/** The exit code when the command could not do its job; 1 is for a failed test or a regression. */
const UNUSABLE = 2;

/** Runs `cv-perf` with these arguments, and gives its exit code. */
export async function main(args: readonly string[]): Promise<number> {
  let code = 0;
  const program = new Command('cv-perf')
    .description('Runs performance tests, compares runs and draws reports.')
    .exitOverride();

  program
    .command('run')
    .description('run tests, in TypeScript or JavaScript; exits with 1 if one fails')
    .argument('<files...>', 'test files, or folders to search for *.perf.* files')
    .option('--filter <text>', 'only cases whose title holds this text or pattern', titlePattern)
    .option('--threads <count>', 'threads for kernels (default: one a core)', positiveInteger)
    .addOption(new Option('--backend <name>', 'force a backend').choices(['native', 'wasm']))
    .option('--json <file>', 'also write the results here')
    .option('--record', 'store the results of the sanity checks as the baseline')
    .option('--baseline <file>', 'one baseline for all (default: one beside each test file)')
    .option('--time <seconds>', 'limit for tests that declare none (default: 3)', positiveNumber)
    .option(
      '--min-samples <count>',
      'samples to take even past the limit (default: 1)',
      positiveInteger,
    )
    .option(
      '--sample-time <ms>',
      'batch shorter calls to last this long (default: 1)',
      positiveNumber,
    )
    .option('--no-table', 'print only progress and failures')
    .action(async (files, flags) => {
      code = await runCommand(files, flags);
    });

  program
    .command('compare')
    .description('compare two runs; exits with 1 if a test became slower or fails')
    .argument('<old>', 'results of `run --json`, or a folder of several for a noisy machine')
    .argument('<new>', 'likewise')
    .option(
      '--threshold <percent>',
      'the smallest change that matters (default: 10)',
      positiveNumber,
    )
    .action((older, newer, flags) => {
      code = compareCommand(older, newer, flags);
    });

  program
    .command('report')
    .description('write one self-contained HTML page with charts')
    .argument('<runs...>', 'results of `run --json`; of several, the first and last are compared')
    .option('-o, --output <file>', 'where to write it', 'report.html')
    .action(reportCommand);

  try {
    await program.parseAsync(args, { from: 'user' });
    return code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : UNUSABLE;
    if (!(error instanceof CvError)) throw error;
    console.error(error.message);
    return UNUSABLE;
  }
}
