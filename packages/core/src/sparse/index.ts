export {
  type DenseOptions,
  type SparseElement,
  type SparseIndex,
  type SparseLookup,
  SparseMat,
} from './sparse-mat.js';
