export * from './canny.js';
