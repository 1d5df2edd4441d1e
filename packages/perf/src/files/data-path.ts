import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { CvError } from '@cv/core';
import { readPath } from '@cv/core/internal';

/**
 * The absolute path of an input file, looked up under the folder that `OPENCV_TEST_DATA_PATH` names
 * or, if that is not set, under the working folder. Throws if there is no such file.
 */
export function getDataPath(relativePath: string): string {
  const folder = process.env.OPENCV_TEST_DATA_PATH;
  const path = resolve(folder ?? '', readPath('getDataPath', 'relativePath', relativePath));
  if (existsSync(path)) return path;
  const hint = folder ? `is ${folder}` : 'is not set';
  throw new CvError('IO_ERROR', `getDataPath: there is no ${path} (OPENCV_TEST_DATA_PATH ${hint})`);
}
