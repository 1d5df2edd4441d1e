export { getBuildInformation } from './build-information.js';
export { getNumThreads, setNumThreads } from './threads.js';
export { getTickCount, getTickFrequency } from './ticks.js';
