// `pnpm reference [FILES]` runs tests against a real OpenCV and stores its answers beside them.
import { run } from '../build/run.mjs';
import { pythonWithOpenCV } from './python.mjs';

const env = { CV_RECORD_WITH: pythonWithOpenCV() };
run('vitest', ['run', '--project=native', ...process.argv.slice(2)], { env });
