import type { Mat, SparseElement, SparseMat } from '@cv/core';

/** What a storage file gives back, apart from instances of registered types. */
export type StorageValue =
  | null
  | boolean
  | number
  | bigint
  | string
  | Mat
  | SparseMat<SparseElement>
  | StorageValue[]
  | StorageRecord;

/** A map of a storage file, such as the one at its top. */
export interface StorageRecord {
  [key: string]: StorageValue;
}
