import { CvError } from '@cv/core';
import { Command, CommanderError } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { COMMANDS } from './commands/index.js';
import { Failure } from './output/failure.js';
import { printable, standardStreams, type Terminal } from './output/terminal.js';

/** Runs `cv` with these arguments, and gives its exit status. */
export async function main(
  args: readonly string[],
  terminal: Terminal = standardStreams(),
): Promise<number> {
  const program = new Command('cv')
    .description("Computer vision with OpenCV's functions and file formats")
    .version(manifest.version)
    .configureOutput({ writeOut: terminal.out, writeErr: terminal.error })
    .exitOverride();
  for (const addCommand of COMMANDS) addCommand(program, terminal);

  try {
    await program.parseAsync(args, { from: 'user' });
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (!(error instanceof CvError || error instanceof Failure)) throw error;
    terminal.error(`cv: ${printable(error.message)}\n`);
    return 1;
  }
}
