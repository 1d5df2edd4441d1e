/** The export of node.ts, on the document that the program runs in. */
import { CvError } from '@cv/core';
import { Viewer } from '../viewer/viewer.js';
import type * as node from './node.js';

export const connect: typeof node.connect = (desk) => {
  if (typeof document !== 'object') {
    throw new CvError('UNSUPPORTED', 'imshow: a worker has no document to show windows in');
  }
  const viewer = new Viewer((event) => desk.receive(event));
  return {
    refresh: () => viewer.show(desk.scene(viewer.version)),
    url: async () => location.href,
  };
};
