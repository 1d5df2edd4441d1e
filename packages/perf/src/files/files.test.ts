import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '@cv/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { getDataPath, tempfile } from '../index.js';

test('getDataPath looks under OPENCV_TEST_DATA_PATH, and says so when it finds nothing', () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'a.png'), '');
  onTestFinished(() => vi.unstubAllEnvs());
  vi.stubEnv('OPENCV_TEST_DATA_PATH', folder);
  expect(getDataPath('a.png')).toBe(join(folder, 'a.png'));
  vi.stubEnv('OPENCV_TEST_DATA_PATH', undefined);
  expect(() => getDataPath('a.png')).toThrowCvError('IO_ERROR', 'OPENCV_TEST_DATA_PATH is not set');
});

test('tempfile gives unused paths with the suffix', () => {
  const paths = [tempfile('.png'), tempfile('png')];
  expect(new Set(paths).size).toBe(2);
  expect(paths.filter((path) => /\d\.png$/.test(path) && !existsSync(path))).toEqual(paths);
  expect(() => tempfile('/../x')).toThrowCvError('BAD_ARGUMENT', 'suffix');
});
