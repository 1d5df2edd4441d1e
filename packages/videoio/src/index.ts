export * from './capture/flags.js';
export type { CaptureOptions, VideoSource } from './capture/source.js';
export * from './capture/video-capture.js';
export type { WriterOptions } from './writer/sink.js';
export * from './writer/video-writer.js';
