/** What `VideoWriter` needs of a file or a sequence. */
import type { Mat, Size } from '@cv/core';

/** The options of `VideoWriter`. */
export interface WriterOptions {
  /** False if the frames are grey, not BGR. Default: true. */
  isColor?: boolean;
  /** From 1 to 100, for a codec that loses detail. Default: 75 for video, and `imwrite`'s for images. */
  quality?: number;
}

export interface WriterSettings {
  readonly path: string;
  /** Undefined for the file type's usual codec. */
  readonly fourcc: string | undefined;
  readonly fps: number;
  readonly size: Size;
  readonly isColor: boolean;
  readonly quality: number | undefined;
}

/** `VideoWriter` makes one call at a time. */
export interface FrameSink {
  /** Takes a packed image that nothing else will change. */
  write(image: Mat): Promise<void>;
  finish?(): Promise<void>;
  abort?(): Promise<void>;
}
