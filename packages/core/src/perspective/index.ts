export * from './perspective-transform.js';
