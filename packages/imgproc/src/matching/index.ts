export * from './flags.js';
export * from './match-template.js';
