#!/usr/bin/env node
import { main } from '../dist/bundle/internal.js';

const code = await main(process.argv.slice(2));
// A test may have left a timer or a socket open, so this exits as soon as its output is written.
process.stderr.write('', () => process.stdout.write('', () => process.exit(code)));
