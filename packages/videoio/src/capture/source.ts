/** What `VideoCapture` needs of a file, a sequence, a camera or a video element. */
import { CvError, type Mat } from '@cv/core';

/** A `<video>`, or a `MediaStream`. */
type BrowserVideo = { readonly videoWidth: number } | { getVideoTracks(): unknown };

/**
 * A camera's index; a path or URL, perhaps with a number pattern such as `%04d` for a sequence of
 * images; or, in a browser, a Blob, a `<video>` or a `MediaStream`.
 */
export type VideoSource = number | string | URL | Blob | BrowserVideo;

/** The options of `VideoCapture`. */
export interface CaptureOptions {
  /** Reads past damage in a file, giving what the decoder makes of it. Default: false. */
  tolerant?: boolean;
  /** The most pixels that a frame may have. Default: 2^28. */
  maxPixels?: number;
}

/** What a source is known to hold. A number that it does not state is 0. */
export interface VideoInfo {
  readonly width: number;
  readonly height: number;
  readonly fps: number;
  readonly fourcc: number;
  readonly count: number;
}

/** What a camera can be asked for. */
export type CameraMode = Partial<Pick<VideoInfo, 'width' | 'height' | 'fps'>>;

export interface Frame {
  readonly image: Mat;
  readonly milliseconds: number;
}

/** `VideoCapture` makes one call at a time, except that `close` may come during `next`. */
export interface FrameSource {
  readonly info: VideoInfo;
  /** The index of the next frame. */
  readonly position: number;
  /** The next frame, or null at the end. */
  next(): Promise<Frame | null>;
  /** Each of these says whether it could. */
  seekFrame?(index: number): Promise<boolean>;
  seekTime?(milliseconds: number): Promise<boolean>;
  setMode?(mode: CameraMode): Promise<boolean>;
  /** Lets go of any process until `next` is called again. */
  rest?(): Promise<void>;
  close?(): Promise<void>;
}

export function checkFrameSize(
  name: string,
  { width, height }: Pick<VideoInfo, 'width' | 'height'>,
  maxPixels: number,
): void {
  if (width * height <= maxPixels) return;
  const reason = `its frames are ${width}×${height}, over the limit of ${maxPixels} pixels (maxPixels)`;
  throw readError('LIMIT_EXCEEDED', name, reason);
}

export function readError(code: CvError['code'], name: string, reason: string): CvError {
  return new CvError(code, `VideoCapture: cannot read ${name}: ${reason}`);
}
