export * from './flood-fill.js';
