// Virtual environments that hold OpenCV, for reference values and as peers in benchmarks.
import { existsSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { run } from '../build/run.mjs';

/** The path of a Python with this release of OpenCV, which is installed on first use. */
export function pythonWithOpenCV(release = '4.13') {
  const home = join(
    process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'),
    `cv-opencv-${release}`,
  );
  const python = join(home, 'bin/python');
  if (!existsSync(join(home, 'ready'))) {
    run('python3', ['-m', 'venv', home]);
    run(python, [
      '-m',
      'pip',
      'install',
      '--quiet',
      `opencv-contrib-python-headless==${release}.*`,
    ]);
    writeFileSync(join(home, 'ready'), '');
  }
  return python;
}
