// Builds the TypeScript packages. Run alone, it takes the tasks to run: `bundle` is enough to use them.
import { fileURLToPath } from 'node:url';
import { run } from './run.mjs';

export function buildPackages(tasks = ['bundle', 'types']) {
  const args = ['run', ...tasks, '--output-logs=errors-only', '--concurrency=100%'];
  run('turbo', args, { quiet: true, env: { TURBO_TELEMETRY_DISABLED: '1' } });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  buildPackages(process.argv.length > 2 ? process.argv.slice(2) : undefined);
}
