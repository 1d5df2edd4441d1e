import { readStorage } from '@cv/persistence';
import type { Command } from 'commander';
import { printable, type Terminal } from '../output/terminal.js';
import { writeJson } from '../storage/json.js';
import { streamsOf } from '../storage/streams.js';
import { treeLines } from '../storage/tree.js';

const CHUNK_LENGTH = 64 * 1024;

export function addShow(program: Command, terminal: Terminal): void {
  program
    .command('show')
    .description('print a storage file as a tree')
    .argument('<FILE>', 'an XML, YAML or JSON file, gzipped or not')
    .option('--json', 'print all of it as JSON, with matrices as nested rows')
    .action((path: string, { json }: { json?: boolean }) => {
      let pending = '';
      const write = (text: string) => {
        pending += text;
        if (pending.length < CHUNK_LENGTH) return;
        terminal.out(pending);
        pending = '';
      };
      (json ? showJson : showTree)(path, write);
      terminal.out(pending);
    });
}

function showJson(path: string, write: (text: string) => void): void {
  writeJson(readStorage(path), write);
  write('\n');
}

function showTree(path: string, write: (text: string) => void): void {
  const streams = streamsOf(path);
  // A faulty matrix is reported before anything is printed, even where the tree would leave it out.
  for (const root of streams) root.value();
  for (const [i, root] of streams.entries()) {
    if (i > 0) write('---\n');
    for (const line of treeLines(root)) write(`${printable(line)}\n`);
  }
}
