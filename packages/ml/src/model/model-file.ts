/** Finds the model in a storage file, and tells which kind it is. */
import { CvError, type FilePath } from '@cv/core';
import { argumentError, describe, onBehalfOf, readPath } from '@cv/core/internal';
import { type FileNode, FileStorage, type ReadOptions } from '@cv/persistence';
import { ModelNode } from './model-node.js';

/** The path of a model file, or its bytes. */
export type ModelSource = FilePath | Uint8Array | ArrayBuffer;

interface Signature {
  /** The top-level key of OpenCV 3 and 4. */
  key: string;
  /** The type name of OpenCV 2.4. */
  legacyType: string;
  /** Fields that give it away under any other key. The first kind that has one counts. */
  marks: readonly string[];
}

export const MODEL_KINDS = {
  GBTrees: {
    key: 'cv_ml_gbtrees',
    legacyType: 'opencv-ml-gradient-boosting-trees',
    marks: ['loss_function'],
  },
  Boost: { key: 'opencv_ml_boost', legacyType: 'opencv-ml-boost-tree', marks: ['boosting_type'] },
  RTrees: { key: 'opencv_ml_rtrees', legacyType: 'opencv-ml-random-trees', marks: ['oob_error'] },
  DTrees: { key: 'opencv_ml_dtree', legacyType: 'opencv-ml-tree', marks: ['nodes'] },
  SVM: { key: 'opencv_ml_svm', legacyType: 'opencv-ml-svm', marks: ['svmType', 'svm_type'] },
  KNearest: { key: 'opencv_ml_knn', legacyType: 'opencv-ml-knn', marks: ['default_k'] },
  NormalBayesClassifier: {
    key: 'opencv_ml_nbayes',
    legacyType: 'opencv-ml-bayesian',
    marks: ['inv_eigen_values'],
  },
  EM: { key: 'opencv_ml_em', legacyType: 'opencv-ml-em', marks: ['covs'] },
  ANN_MLP: { key: 'opencv_ml_ann_mlp', legacyType: 'opencv-ml-ann-mlp', marks: ['layer_sizes'] },
} as const satisfies Record<string, Signature>;

/** The name of a model's class. */
export type ModelKind = keyof typeof MODEL_KINDS;

/** The top-level key, after the model's own, of what OpenCV has no field for and does not read. */
export const EXTRAS_KEY = 'cv_ml_extras';

export interface ModelFile {
  kind: ModelKind;
  /** Whether it has the layout of OpenCV 2.4. */
  isLegacy: boolean;
  model: ModelNode;
  extras: ModelNode;
}

const KINDS = Object.keys(MODEL_KINDS) as ModelKind[];

function kindOf(node: FileNode): ModelKind | undefined {
  if (!node.isMap()) return undefined;
  const has = (key: string): boolean => !node.get(key).empty();
  const hasParameter = (key: string): boolean => !node.get('training_params').get(key).empty();
  return (
    KINDS.find((kind) => MODEL_KINDS[kind].legacyType === node.typeName) ??
    KINDS.find((kind) => MODEL_KINDS[kind].key === node.name) ??
    KINDS.find((kind) => MODEL_KINDS[kind].marks.some((key) => has(key) || hasParameter(key)))
  );
}

/** Opens a file at its first model of the kind `wanted`, or of any kind if none is given. */
export function openModelFile(
  fn: string,
  source: ModelSource,
  wanted?: ModelKind,
  options: ReadOptions = {},
): ModelFile {
  const inMemory = source instanceof Uint8Array || source instanceof ArrayBuffer;
  if (!inMemory && typeof source !== 'string' && !(source instanceof URL)) {
    throw argumentError(fn, 'source', 'a file path or the bytes of a file', describe(source));
  }
  const name = inMemory ? '<memory>' : readPath(fn, 'source', source);
  const flags = inMemory ? FileStorage.READ | FileStorage.MEMORY : FileStorage.READ;
  const storage = onBehalfOf(fn, () => new FileStorage(source, flags, options));
  const origin = `${fn}: ${name}`;
  let other: ModelKind | undefined;
  // A model that wrote itself into an open storage has its fields at the top level.
  for (const node of [...storage.root(), storage.root()]) {
    const kind = kindOf(node);
    if (kind && kind === (wanted ?? kind)) {
      return {
        kind,
        isLegacy: node.typeName === MODEL_KINDS[kind].legacyType,
        model: new ModelNode(node, origin, node.name || 'model'),
        extras: new ModelNode(storage.get(EXTRAS_KEY), origin, EXTRAS_KEY),
      };
    }
    other ??= kind;
  }
  const reason = other ? `a model of the kind ${other}, not ${wanted}` : 'no model';
  throw new CvError('BAD_FILE', `${origin} holds ${reason}`);
}
