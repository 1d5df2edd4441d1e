import * as core from '@cv/core';
import * as gui from '@cv/highgui';
import * as videoio from '@cv/videoio';

Object.assign(globalThis, { core, gui, videoio });
