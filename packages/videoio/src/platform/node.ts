/** Files and cameras, through FFmpeg. browser.ts has the same exports for everywhere else. */
import { argumentError, checkInteger, describe, readPath } from '@cv/core/internal';
import type { CaptureOptions, FrameSource } from '../capture/source.js';
import { CameraSource } from '../ffmpeg/camera-source.js';
import { FileSink } from '../ffmpeg/file-sink.js';
import { FileSource } from '../ffmpeg/file-source.js';
import type { FrameSink, WriterSettings } from '../writer/sink.js';

/** The file that `source` names, if it is a name and the platform has files. */
export function pathOf(source: unknown): string | undefined {
  const isName = typeof source === 'string' || source instanceof URL;
  return isName ? readPath('VideoCapture', 'source', source) : undefined;
}

export async function openSource(
  source: unknown,
  options: Required<CaptureOptions>,
): Promise<FrameSource> {
  const path = pathOf(source);
  const device = path?.match(/^\/dev\/video(\d+)$/)?.[1];
  if (typeof source === 'number' || device) {
    const index = checkInteger('VideoCapture', "a camera's index", Number(device ?? source), 0);
    return CameraSource.open(index, options.maxPixels);
  }
  if (path !== undefined) return FileSource.open(path, options);
  throw argumentError('VideoCapture', 'source', "a path or a camera's index", describe(source));
}

export function openSink(settings: WriterSettings): FrameSink {
  return new FileSink(settings);
}
