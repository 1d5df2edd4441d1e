export type { ParamGrid, ParamGridLike, TrainAutoOptions } from './search.js';
export type { SVMKernelType, SVMOptions, SVMType } from './settings.js';
export { type DecisionFunction, SVM, type SVMParameter } from './svm.js';
