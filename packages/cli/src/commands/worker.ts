import type { Command } from 'commander';
import { makeTask } from '../batch/task.js';
import type { Terminal } from '../output/terminal.js';
import { guardPasswords, readAddress } from '../queue/address.js';
import { workersOption } from './batch.js';

interface WorkerOptions {
  queue: string;
  script?: string[];
  workers: number;
}

export function addWorker(program: Command, terminal: Terminal): void {
  const command = program.command('worker');
  const guarded = guardPasswords(command, terminal);
  command
    .description('do the jobs that `cv batch --queue` sends, until Ctrl-C')
    .requiredOption('--queue <URL>', 'the Redis server, as redis://HOST:PORT')
    .option('--script <FILES...>', 'the scripts that it may run, besides the built-in commands')
    .addOption(workersOption())
    .action(async ({ queue, script: paths = [], workers }: WorkerOptions) => {
      const address = readAddress(command, queue);
      const scripts = await Promise.all(paths.map((script) => makeTask('script', { script })));
      const { serve } = await import('../queue/serve.js');
      await serve({ address, scripts, workers }, guarded);
    });
}
