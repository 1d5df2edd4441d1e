/** What an image can be read from. */
import { CV_8U, type ImageDataLike, Mat } from '@cv/core';
import { argumentError, describe } from '@cv/core/internal';
import type { ReadRequest } from './request.js';

/** The contents of an image file. */
export type EncodedImage = Uint8Array | ArrayBuffer | Blob | Mat;

/**
 * An image file, or pixels that a browser holds. Text and URLs name a file under Node, and are
 * fetched in a browser.
 */
export type ImageSource = string | URL | Blob | ImageDataLike | BrowserImage;

/** A canvas, an `ImageBitmap`, an `<img>`, a `<video>` or a `VideoFrame`. */
export type BrowserImage =
  | { readonly width: number; readonly height: number }
  | { readonly displayWidth: number; readonly displayHeight: number };

const LONGEST_URL = 200;

/** What messages call a source. */
export function labelOf(source: unknown): string {
  if (source instanceof Blob) return 'name' in source ? String(source.name) : 'the Blob';
  if (typeof source !== 'string' && !(source instanceof URL)) return 'the image';
  const text = String(source);
  const isLong = text.startsWith('data:') && text.length > LONGEST_URL;
  return isLong ? `${text.slice(0, LONGEST_URL)}…` : text;
}

export function isImageData(source: unknown): source is ImageDataLike {
  if (typeof source !== 'object' || source === null || source instanceof Mat) return false;
  return 'width' in source && 'data' in source && ArrayBuffer.isView(source.data);
}

export async function blobBytes(request: ReadRequest, blob: Blob): Promise<Uint8Array> {
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch (cause) {
    throw request.error('IO_ERROR', (cause as Error).message, cause);
  }
}

/** A copy of encoded bytes, which the caller is then free to reuse. */
export function copyOfBytes(fn: string, name: string, value: unknown): Uint8Array {
  const isList =
    value instanceof Mat && value.type === CV_8U && (value.rows === 1 || value.cols === 1);
  const view = isList ? value.clone().data : value;
  if (view instanceof ArrayBuffer) return new Uint8Array(view.slice(0));
  if (ArrayBuffer.isView(view))
    return new Uint8Array(view.buffer, view.byteOffset, view.byteLength).slice();
  const accepted = 'the bytes of a file: a Uint8Array, an ArrayBuffer or a Blob';
  throw argumentError(fn, name, accepted, describe(value));
}
