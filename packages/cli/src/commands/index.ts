import type { Command } from 'commander';
import type { Terminal } from '../output/terminal.js';
import { addAlign } from './align.js';
import { addBatch } from './batch.js';
import { addCalibrate } from './calibrate.js';
import { addConvert } from './convert.js';
import { addDetect } from './detect.js';
import { addFeatures } from './features.js';
import { addInfo } from './info.js';
import { addPredict } from './predict.js';
import { addShow } from './show.js';
import { addStereo } from './stereo.js';
import { addTrack } from './track.js';
import { addTrain } from './train.js';
import { addUndistort } from './undistort.js';
import { addWorker } from './worker.js';

/** Each adds one command to the program. The help lists them in this order. */
export const COMMANDS: readonly ((program: Command, terminal: Terminal) => void)[] = [
  addAlign,
  addFeatures,
  addDetect,
  addTrack,
  addCalibrate,
  addUndistort,
  addStereo,
  addTrain,
  addPredict,
  addBatch,
  addWorker,
  addConvert,
  addShow,
  addInfo,
];
