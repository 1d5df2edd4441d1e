// Virtual environments that hold OpenCV and other libraries, for reference values and as peers.
import { existsSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { run } from '../build/run.mjs';

/** The path of a Python with these requirements, which are installed under `name` on first use. */
export function pythonWith(name, requirements) {
  const home = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), `cv-${name}`);
  const python = join(home, 'bin/python');
  if (!existsSync(join(home, 'ready'))) {
    run('python3', ['-m', 'venv', home]);
    run(python, ['-m', 'pip', 'install', '--quiet', ...requirements]);
    writeFileSync(join(home, 'ready'), '');
  }
  return python;
}

/** The path of a Python with this release of OpenCV. */
export function pythonWithOpenCV(release = '4.13') {
  return pythonWith(`opencv-${release}`, [`opencv-contrib-python-headless==${release}.*`]);
}
