/** The exports of node.ts, for browsers and other runtimes. */
import { CvError } from '../errors/cv-error.js';
import type * as node from './node.js';

export const environment: typeof node.environment = () => undefined;

export const allocateBytes: typeof node.allocateBytes = (length) => new ArrayBuffer(length);

export const loadAddon: typeof node.loadAddon = () => 'native code runs only under Node';

export const fileSystem: typeof node.fileSystem = (fn) => {
  throw new CvError(
    'UNSUPPORTED',
    `${fn}: there is no file system here; pass the contents in memory`,
  );
};
