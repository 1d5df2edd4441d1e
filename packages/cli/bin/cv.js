#!/usr/bin/env node
const args = process.argv.slice(2);

// The threads of a batch all decode and encode images on libuv's pool, of four by default. Its size
// is fixed once it has been used, as loading an ES module does; so this folder is CommonJS.
if (args[0] === 'batch' || args[0] === 'worker') {
  process.env.UV_THREADPOOL_SIZE ??= `${require('node:os').availableParallelism() + 4}`;
}

import('../dist/bundle/index.js').then(async ({ main }) => {
  process.exitCode = await main(args);
});
