export type { ColumnKey, CSVOptions, CSVSource } from './options.js';
