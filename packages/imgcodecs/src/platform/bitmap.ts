/** Getting the pixels out of an ImageBitmap, on the main thread or in a worker. */
import type { ImageDataLike } from '@cv/core';
import type { ReadRequest } from '../read/request.js';

/** Asks for the values as they are stored, which is what OpenCV gives. */
export const AS_STORED: ImageBitmapOptions = {
  colorSpaceConversion: 'none',
  premultiplyAlpha: 'none',
};

function readWithCanvas(bitmap: ImageBitmap): ImageDataLike | undefined {
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  context?.drawImage(bitmap, 0, 0);
  const pixels = context?.getImageData(0, 0, width, height);
  // A canvas that is too large loses its context, and reads as blank.
  return context?.isContextLost?.() ? undefined : pixels;
}

/** A 2-D canvas multiplies colours by alpha, which loses them where it is low. A texture does not. */
function readWithTexture(bitmap: ImageBitmap): ImageDataLike | undefined {
  const { width, height } = bitmap;
  const gl = new OffscreenCanvas(1, 1).getContext('webgl');
  if (!gl) return undefined;
  try {
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, bitmap);
    gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
    const data = new Uint8Array(4 * width * height);
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, data);
    return gl.getError() === gl.NO_ERROR ? { data, width, height } : undefined;
  } finally {
    gl.getExtension('WEBGL_lose_context')?.loseContext();
  }
}

/** The RGBA bytes of a bitmap, which is then closed. */
export function takePixels(
  request: ReadRequest,
  bitmap: ImageBitmap,
  hasAlpha: boolean,
): ImageDataLike {
  try {
    request.checkSize(bitmap.width, bitmap.height);
    const pixels = (hasAlpha ? readWithTexture(bitmap) : undefined) ?? readWithCanvas(bitmap);
    if (pixels) return pixels;
    throw request.error(
      'LIMIT_EXCEEDED',
      `this browser has no canvas of ${bitmap.width}×${bitmap.height}`,
    );
  } finally {
    bitmap.close();
  }
}
