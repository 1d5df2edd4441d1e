import { CV_8UC1, CV_32FC1, CV_64FC1, type Mat } from '@cv/core';
import { getDataPath, tempfile } from '@cv/perf';
import { FileStorage, readStorage, writeStorage } from '@cv/persistence';
import { extra, noise, workload } from '../harness/index.js';

const SHAPE = [1000, 1000];

/** Reading and writing one matrix. Both sides read the same file. */
function matrix(
  declare: typeof workload,
  name: string,
  extension: string,
  type: number,
  base64 = false,
): void {
  const inputs = () => ({ mat: noise(SHAPE, type), path: tempfile(extension) });
  declare(`write ${name}`, {
    inputs,
    ours: ({ mat, path }) => writeStorage(path, { mat }, { base64 }),
    python: `
      storage = cv2.FileStorage(path, cv2.FILE_STORAGE_WRITE${base64 ? '_BASE64' : ''})
      storage.write('mat', mat)
      storage.release()`,
  });
  declare(`read ${name}`, {
    inputs() {
      const { mat, path } = inputs();
      writeStorage(path, { mat }, { base64 });
      return { expected: mat, path };
    },
    ours: ({ path }) => readStorage<{ mat: Mat }>(path).mat,
    python: `
      storage = cv2.FileStorage(path, cv2.FILE_STORAGE_READ)
      storage.getNode('mat').mat()
      storage.release()`,
    check({ data }, { expected }) {
      if (expected.data.some((value, i) => value !== data[i])) throw new Error('a value changed');
    },
  });
}

matrix(workload, 'YAML', '.yml', CV_32FC1);
matrix(workload, 'XML', '.xml', CV_32FC1);
matrix(workload, 'JSON', '.json', CV_32FC1);
matrix(extra, 'doubles', '.yml', CV_64FC1);
matrix(extra, 'bytes', '.yml', CV_8UC1);
matrix(extra, 'base64', '.yml', CV_32FC1, true);
matrix(extra, 'gzip', '.yml.gz', CV_32FC1);

const cascade = () => ({ path: getDataPath('opencv/haarcascade_frontalface_default.xml') });
const openInPython = 'cv2.FileStorage(path, cv2.FILE_STORAGE_READ).release()';

// OpenCV converts every number as it opens a file, so we are timed up to plain values.
workload('read a cascade', {
  inputs: cascade,
  ours: ({ path }) => readStorage(path),
  python: openInPython,
});

extra('open a cascade', {
  inputs: cascade,
  ours: ({ path }) => new FileStorage(path),
  python: openInPython,
});

for (const extension of ['.yml', '.json']) {
  extra(`read a cascade as ${extension}`, {
    inputs() {
      const path = tempfile(extension);
      writeStorage(path, readStorage(cascade().path));
      return { path };
    },
    ours: ({ path }) => readStorage(path),
    python: openInPython,
  });
}
