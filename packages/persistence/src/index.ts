export type { StorageFormat } from './document/document.js';
export type { ReadOptions, StorageLimits } from './document/settings.js';
export type { StorageContents } from './files/load.js';
export { FileNode, type FileNodeType } from './nodes/file-node.js';
export { FileNodeIterator } from './nodes/file-node-iterator.js';
export type { ReadRawOptions } from './nodes/read-raw.js';
export { FileStorage, type StructToken } from './storage/file-storage.js';
export type { FileStorageFlags } from './storage/flags.js';
export { parseStorage, type ReadStorageOptions, readStorage } from './storage/read-storage.js';
export {
  stringifyStorage,
  type WriteStorageOptions,
  writeStorage,
} from './storage/write-storage.js';
export { registerType, type StorageType } from './values/register-type.js';
export type { StorageRecord, StorageValue } from './values/types.js';
export type { ValueStyle } from './values/write-value.js';
