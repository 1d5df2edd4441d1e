import { availableParallelism } from 'node:os';
import { type Command, Option } from 'commander';
import { integerFrom, numberIn } from '../arguments/numbers.js';
import { type BuiltInName, MAX_TIMEOUT, type Task } from '../batch/job.js';
import type { BatchOptions } from '../batch/run.js';
import { makeTask } from '../batch/task.js';
import { detectorOption } from '../features/detector-option.js';
import type { Terminal } from '../output/terminal.js';
import { guardPasswords, readAddress } from '../queue/address.js';
import { addFinderOptions } from './detect.js';
import { addDetectorOptions } from './features.js';
import { addCameraOptions } from './undistort.js';

type Flags = Omit<BatchOptions, 'queue'> & { queue?: string; script?: string };

const INPUTS = 'files, folders of images, or quoted globs such as "photos/**/*.jpg"';

const BUILT_INS: [BuiltInName, description: string, addOptions: (command: Command) => Command][] = [
  [
    'align',
    'warp each photograph into the frame of one reference',
    (command) =>
      command
        .requiredOption('--to <REFERENCE>', 'the photograph to find each input in')
        .addOption(detectorOption()),
  ],
  ['features', 'find the keypoints of each image', addDetectorOptions],
  ['undistort', "remove a lens's distortion from each photograph", addCameraOptions],
  ['detect', 'find faces, people or other objects in each image', addFinderOptions],
];

export const workersOption = (): Option =>
  new Option('--workers <N>', 'how many inputs to work on at a time, each on one thread')
    .argParser(integerFrom(1))
    .default(availableParallelism(), 'one for each core');

export function addBatch(program: Command, terminal: Terminal): void {
  const batch = program
    .command('batch')
    .description('run a command or a script over many images, on this machine or on several')
    .usage('<COMMAND | --script FILE> <INPUTS...> --out <DIR> [options]')
    .argument('[INPUTS...]', INPUTS)
    .option('--script <FILE>', 'in place of a command: a module that exports ({ input, out }) => …')
    .requiredOption('--out <DIR>', 'the folder in which each input gets a folder of results')
    .addOption(workersOption().conflicts('queue'))
    .option('--queue <URL>', 'send the jobs to `cv worker` processes, through redis://HOST:PORT')
    .option('--timeout <SECONDS>', 'the limit for each input', numberIn(0.1, MAX_TIMEOUT), 600)
    .option('--force', 'also redo what is up to date')
    .option('--json', 'print a line for each input, and then { done, failed, skipped }')
    .configureHelp({ showGlobalOptions: true });
  const guarded = guardPasswords(batch, terminal);

  async function run(name: Task['command'], inputs: string[], command: Command): Promise<void> {
    const flags = batch.opts<Flags>();
    const queue = flags.queue === undefined ? undefined : readAddress(batch, flags.queue);
    // The other commands start sooner without the pool's libraries.
    const { runBatch } = await import('../batch/run.js');
    await runBatch(await makeTask(name, command.opts()), inputs, { ...flags, queue }, guarded);
  }

  for (const [name, description, addOptions] of BUILT_INS) {
    const command = batch.command(name).description(description).argument('<INPUTS...>', INPUTS);
    addOptions(command).action((inputs: string[]) => {
      if (batch.opts<Flags>().script !== undefined)
        batch.error(`error: give ${name} or --script, not both`);
      return run(name, inputs, command);
    });
  }
  batch.action((inputs: string[], { script }: Flags) => {
    const names = BUILT_INS.map(([name]) => name).join(', ');
    if (script === undefined) batch.error(`error: give a command (${names}) or --script FILE`);
    if (inputs.length === 0) batch.error("error: missing required argument 'INPUTS'");
    return run('script', inputs, batch);
  });
}
