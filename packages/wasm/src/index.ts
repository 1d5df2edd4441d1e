export type { WasmTopic } from './topic.js';
