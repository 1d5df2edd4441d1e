/** Getting a video element that shows a source. */
import { CvError } from '@cv/core';
import { argumentError, checkInteger, describe } from '@cv/core/internal';
import { readError } from '../capture/source.js';

export interface Attachment {
  readonly video: HTMLVideoElement;
  /** What messages call the source. */
  readonly name: string;
  /** Whether the element is ours and plays a recording, so that it can wait between frames. */
  readonly canWait: boolean;
  /** Frees what was made for the capture, and nothing of the user's. */
  detach(): void;
}

function ownElement(name: string, content: string | MediaStream, free = () => {}): Attachment {
  const video = document.createElement('video');
  Object.assign(video, {
    muted: true,
    playsInline: true,
    crossOrigin: 'anonymous',
    preload: 'auto',
  });
  if (typeof content === 'string') video.src = content;
  else video.srcObject = content;
  const detach = () => {
    video.removeAttribute('src');
    video.srcObject = null;
    free();
  };
  return { video, name, canWait: typeof content === 'string', detach };
}

async function camera(index: number): Promise<Attachment> {
  const name = `camera ${checkInteger('VideoCapture', "a camera's index", index, 0)}`;
  const { mediaDevices } = navigator;
  if (!mediaDevices) throw readError('UNSUPPORTED', name, 'cameras need HTTPS or localhost');
  const devices = await mediaDevices.enumerateDevices();
  const device = devices.filter(({ kind }) => kind === 'videoinput')[index];
  if (!device) throw readError('IO_ERROR', name, 'there is no such camera');
  const stream = await mediaDevices
    .getUserMedia({ video: device.deviceId ? { deviceId: { exact: device.deviceId } } : true })
    .catch(({ message }: Error) => Promise.reject(readError('IO_ERROR', name, message)));
  return ownElement(name, stream, () => {
    for (const track of stream.getTracks()) track.stop();
  });
}

export async function attach(source: unknown): Promise<Attachment> {
  if (typeof document !== 'object') {
    throw new CvError('UNSUPPORTED', 'VideoCapture: a worker has no video elements to read');
  }
  if (typeof source === 'number') return camera(source);
  if (source instanceof HTMLVideoElement) {
    return { video: source, name: 'the video element', canWait: false, detach() {} };
  }
  if (source instanceof MediaStream) {
    if (source.getVideoTracks().some(({ readyState }) => readyState === 'live')) {
      return ownElement('the stream', source);
    }
    throw readError('BAD_STATE', 'the stream', 'it has no live video track');
  }
  if (source instanceof Blob) {
    const url = URL.createObjectURL(source);
    const name = source instanceof File ? source.name : 'the Blob';
    return ownElement(name, url, () => URL.revokeObjectURL(url));
  }
  if (typeof source === 'string' || source instanceof URL) {
    return ownElement(String(source), String(source));
  }
  const accepted = "a camera's index, a URL, a Blob, a video element or a MediaStream";
  throw argumentError('VideoCapture', 'source', accepted, describe(source));
}
