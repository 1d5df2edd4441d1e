import { imread } from '@cv/imgcodecs';
import {
  type CameraMode,
  checkFrameSize,
  type Frame,
  type FrameSource,
  readError,
  type VideoInfo,
} from '../capture/source.js';
import type { Attachment } from './attach.js';

/** A track that `stop()` ends sends no event, so a waiting capture looks this often. */
const LOOK_MILLISECONDS = 200;

/** The frames that a video element presents. Those that pass between two reads are missed. */
export class ElementSource implements FrameSource {
  position = 0;
  readonly #video: HTMLVideoElement;
  /** Whether the frame that the element shows now is still to be given. */
  #isFresh = true;
  #isClosed = false;

  private constructor(
    private readonly attachment: Attachment,
    private readonly maxPixels: number,
  ) {
    this.#video = attachment.video;
  }

  static async open(attachment: Attachment, maxPixels: number): Promise<ElementSource> {
    const { video, name } = attachment;
    const source = new ElementSource(attachment, maxPixels);
    try {
      if (!(video.src || video.srcObject || video.querySelector('source'))) {
        throw readError('BAD_STATE', name, 'it has no source');
      }
      if (video.srcObject || video.preload !== 'auto') source.#play().catch(() => {});
      if (video.readyState < video.HAVE_CURRENT_DATA) await source.#until('loadeddata');
      if (video.videoWidth === 0) throw readError('BAD_FILE', name, 'it holds no video');
      checkFrameSize(name, source.info, maxPixels);
      return source;
    } catch (error) {
      attachment.detach();
      throw error;
    }
  }

  get info(): VideoInfo {
    const { videoWidth: width, videoHeight: height } = this.#video;
    return { width, height, fps: this.#track?.getSettings().frameRate ?? 0, fourcc: 0, count: 0 };
  }

  async next(): Promise<Frame | null> {
    const video = this.#video;
    if (!this.#isFresh) {
      if (this.#hasEnded) return null;
      const [hasFrame] = await Promise.all([this.#until('frame'), this.#play()]);
      if (!hasFrame) return null;
      if (this.attachment.canWait) video.pause();
    }
    this.#isFresh = false;
    this.position++;
    const milliseconds = 1000 * video.currentTime;
    return { image: await imread(video, { maxPixels: this.maxPixels }), milliseconds };
  }

  async seekTime(milliseconds: number): Promise<boolean> {
    if (this.#track || milliseconds > 1000 * this.#video.duration) return false;
    this.#video.currentTime = milliseconds / 1000;
    this.#isFresh = await this.#until('seeked');
    return this.#isFresh;
  }

  async setMode({ fps, ...size }: CameraMode): Promise<boolean> {
    const track = this.#track;
    const wishes = { ...track?.getConstraints(), ...(fps ? { frameRate: fps } : size) };
    return (
      track?.applyConstraints(wishes).then(
        () => true,
        () => false,
      ) ?? false
    );
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.attachment.detach();
  }

  get #track(): MediaStreamTrack | undefined {
    const stream = this.#video.srcObject;
    return stream instanceof MediaStream ? stream.getVideoTracks()[0] : undefined;
  }

  get #hasEnded(): boolean {
    return this.#isClosed || this.#video.ended || this.#track?.readyState === 'ended';
  }

  /** Plays our own element, and the user's if it has never been played: they may have paused it. */
  async #play(): Promise<void> {
    const video = this.#video;
    if (!video.paused || !(this.attachment.canWait || video.played.length === 0)) return;
    await video.play().catch(({ name, message }: Error) => {
      if (name !== 'AbortError') throw readError('BAD_STATE', this.attachment.name, message);
    });
  }

  /** Waits for an event or the next frame. It gives false if the video ends first. */
  #until(awaited: 'frame' | 'loadeddata' | 'seeked'): Promise<boolean> {
    const video = this.#video;
    const listening = new AbortController();
    const { signal } = listening;
    return new Promise<boolean>((resolve, reject) => {
      const look = () => {
        if (video.error) {
          const reason = video.error.message || 'this browser cannot play it';
          reject(readError('BAD_FILE', this.attachment.name, reason));
        } else if (this.#hasEnded && !video.seeking) resolve(false);
      };
      const timer = setInterval(look, LOOK_MILLISECONDS);
      signal.onabort = () => clearInterval(timer);
      for (const name of ['error', 'ended']) video.addEventListener(name, look, { signal });
      if (awaited === 'frame') video.requestVideoFrameCallback(() => resolve(true));
      else video.addEventListener(awaited, () => resolve(true), { signal });
    }).finally(() => listening.abort());
  }
}
