/** The exports of node.ts, on a video element. */
import { CvError } from '@cv/core';
import { attach } from '../element/attach.js';
import { ElementSource } from '../element/element-source.js';
import type * as node from './node.js';

export const pathOf: typeof node.pathOf = () => undefined;

export const openSource: typeof node.openSource = async (source, { maxPixels }) =>
  ElementSource.open(await attach(source), maxPixels);

export const openSink: typeof node.openSink = () => {
  const advice = 'browsers have no files; record a canvas with MediaRecorder';
  throw new CvError('UNSUPPORTED', `VideoWriter: ${advice}`);
};
