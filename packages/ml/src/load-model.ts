import type { ReadOptions } from '@cv/persistence';
import { EM, NormalBayesClassifier } from './gaussian/index.js';
import { GBTrees } from './gbtrees/index.js';
import { type ModelSource, openModelFile } from './model/model-file.js';
import { KNearest } from './neighbours/index.js';
import { ANN_MLP } from './network/index.js';
import { SVM } from './svm/index.js';
import { Boost, DTrees, RTrees } from './trees/index.js';

/** Any of the models. Its `kind` tells which. */
export type Model =
  GBTrees | DTrees | RTrees | Boost | SVM | KNearest | NormalBayesClassifier | EM | ANN_MLP;

/** Reads the first model in a file, whichever kind it is. */
export function loadModel(source: ModelSource, options: ReadOptions = {}): Model {
  const fn = 'loadModel';
  const file = openModelFile(fn, source, undefined, options);
  const classes = {
    GBTrees,
    DTrees,
    RTrees,
    Boost,
    SVM,
    KNearest,
    NormalBayesClassifier,
    EM,
    ANN_MLP,
  };
  return new classes[file.kind]().restore(fn, file);
}
