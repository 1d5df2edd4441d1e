export type { StorageFormat } from './document/document.js';
export type { StorageLimits } from './document/limits.js';
export type { StorageContents } from './files/load.js';
export { parseStorage, type ReadStorageOptions, readStorage } from './storage/read-storage.js';
export {
  stringifyStorage,
  type WriteStorageOptions,
  writeStorage,
} from './storage/write-storage.js';
export type { StorageRecord, StorageValue } from './values/types.js';
export type { ValueStyle } from './values/write-value.js';
