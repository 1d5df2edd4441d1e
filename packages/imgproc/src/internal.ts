/** What the other @cv packages build on. It is not part of the public API. */
export { toBgr, toGrey } from './channels/convert.js';
export { inSteps } from './filter/steps.js';
