import { CV_8U, CV_16U, CV_32F, CV_64F, type InputArray } from '@cv/core';
import { type AcceptedTypes, bytesOf, inputImage } from '@cv/core/internal';
import { isImageData } from '../read/source.js';
import { arrange, type Raster, toBytes } from './raster.js';

const VIEWABLE: AcceptedTypes = { depths: [CV_8U, CV_16U, CV_32F, CV_64F], channels: [1, 3, 4] };

/** The `ImageData` of the DOM's types, or its shape in a project that does not load them. */
export type CanvasPixels = typeof globalThis extends { ImageData: { prototype: infer T } }
  ? T
  : { readonly data: Uint8ClampedArray; readonly width: number; readonly height: number };

export function rasterToImageData(fn: string, { pixels, isRgb }: Raster): CanvasPixels {
  const rgba = arrange(fn, { pixels: toBytes(pixels), isRgb }, { count: 4, isRgb: true });
  const { buffer, byteOffset, length } = bytesOf(rgba.data);
  const data = new Uint8ClampedArray(buffer, byteOffset, length);
  const { cols: width, rows: height } = rgba;
  if (typeof ImageData === 'function') return new ImageData(data, width, height);
  return { data, width, height, colorSpace: 'srgb' };
}

/**
 * A grey, BGR or BGRA image as the RGBA bytes that a canvas's `putImageData` takes. White is 255 in
 * CV_8U, 65535 in CV_16U and 1 in floats. Under Node, the result is a plain object of the same shape.
 */
export function toImageData(img: InputArray): CanvasPixels {
  const fn = 'toImageData';
  const pixels = inputImage(fn, 'img', img, VIEWABLE);
  return rasterToImageData(fn, { pixels, isRgb: isImageData(img) });
}
