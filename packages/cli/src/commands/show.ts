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
    .option('--encoding <NAME>', 'the code page of a file that is not Unicode, such as gbk')
    .action((path: string, { json, encoding }: { json?: boolean; encoding?: string }) => {
      let pending = '';
      const write = (text: string) => {
        pending += text;
        if (pending.length < CHUNK_LENGTH) return;
        terminal.out(pending);
        pending = '';
      };
      (json ? showJson : showTree)(path, encoding, write);
      terminal.out(pending);
    });
}

function showJson(path: string, encoding: string | undefined, write: (text: string) => void): void {
  writeJson(readStorage(path, { encoding }), write);
  write('\n');
}

function showTree(path: string, encoding: string | undefined, write: (text: string) => void): void {
  const streams = streamsOf(path, encoding);
  // A faulty matrix is reported before anything is printed, even where the tree would leave it out.
  for (const root of streams) root.value();
  for (const [i, root] of streams.entries()) {
    if (i > 0) write('---\n');
    for (const line of treeLines(root)) write(`${printable(line)}\n`);
  }
}
