import { FileStorage } from '@cv/persistence';
import type { Command } from 'commander';
import { Failure } from '../output/failure.js';
import { isSameFile } from '../output/same-file.js';
import { printable, type Terminal } from '../output/terminal.js';
import { streamsOf } from '../storage/streams.js';

interface ConvertOptions {
  base64?: boolean;
  encoding?: string;
}

export function addConvert(program: Command, terminal: Terminal): void {
  program
    .command('convert')
    .description('rewrite a storage file as XML, YAML or JSON')
    .argument('<IN>', 'a storage file in any format')
    .argument('<OUT>', 'a name that ends in .xml, .yml, .yaml or .json, perhaps with .gz')
    .option('--base64', 'write the values of matrices in base64')
    .option('--encoding <NAME>', 'the code page of a file that is not Unicode, such as gbk')
    .action((input: string, output: string, options: ConvertOptions) => {
      for (const key of convert(input, output, options)) {
        terminal.error(
          `cv: ${printable(`convert: ${input} repeats the key ${key}; the first is kept`)}\n`,
        );
      }
    });
}

/** Gives the top-level keys that were left out, as readers ignore them, for repeating another. */
function convert(input: string, output: string, { base64, encoding }: ConvertOptions): Set<string> {
  if (!/\.(xml|ya?ml|json)(\.gz)?$/i.test(output)) {
    throw new Failure(
      `convert: ${output} must end in .xml, .yml, .yaml or .json, perhaps with .gz`,
    );
  }
  if (isSameFile(input, output)) {
    throw new Failure(
      `convert: ${output} is the input, and would be overwritten; choose another name`,
    );
  }
  const streams = streamsOf(input, encoding);
  if (!streams.every((root) => root.isMap())) {
    throw new Failure(`convert: ${input} is a list, but a storage file must name what it holds`);
  }
  const storage = new FileStorage(output, base64 ? FileStorage.WRITE_BASE64 : FileStorage.WRITE);
  const streamOfKey = new Map<string, number>();
  const repeated = new Set<string>();
  for (const [stream, root] of streams.entries()) {
    for (const node of root) {
      const earlier = streamOfKey.get(node.name);
      if (earlier === undefined) storage.write(node.name, node);
      else if (earlier === stream) repeated.add(node.name);
      else
        throw new Failure(
          `convert: two streams of ${input} have the key ${node.name}, so they cannot be joined`,
        );
      streamOfKey.set(node.name, stream);
    }
  }
  storage.release();
  return repeated;
}
