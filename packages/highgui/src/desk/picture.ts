import { CV_8S, CV_8U, CV_8UC3, CV_16S, CV_32S, type Mat, mixChannels } from '@cv/core';
import { allocate, bytesOf, makeType } from '@cv/core/internal';
import { toImageData } from '@cv/imgcodecs';
import type { ElementType, Picture } from '../viewer/scene.js';

const ELEMENT_TYPES: readonly ElementType[] = [
  'Uint8',
  'Int8',
  'Uint16',
  'Int16',
  'Int32',
  'Float32',
  'Float64',
];

/** OpenCV's scaling of the signed depths to bytes. `toImageData` scales the others as it does. */
const SIGNED = new Map<number, { alpha: number; beta: number }>([
  [CV_8S, { alpha: 1, beta: 128 }],
  [CV_16S, { alpha: 1 / 256, beta: 128 }],
  [CV_32S, { alpha: 1 / 256, beta: 0 }],
]);

function withoutAlpha(image: Mat): Mat {
  if (image.channels !== 4) return image;
  const opaque = allocate('imshow', image.shape, makeType(image.depth, 3));
  mixChannels([image], [opaque], [0, 0, 1, 1, 2, 2]);
  return opaque;
}

/** What a viewer needs to show a packed image. */
export function pictureOf(window: number, image: Mat): Picture {
  const scaling = SIGNED.get(image.depth);
  const visible = withoutAlpha(scaling ? image.convertTo(CV_8U, scaling) : image);
  const isPlain = image.type === CV_8U || image.type === CV_8UC3;
  return {
    window,
    ...image.size,
    channels: image.channels,
    elementType: ELEMENT_TYPES[image.depth],
    rgba: bytesOf(toImageData(visible).data),
    values: isPlain ? new Uint8Array() : bytesOf(image.data),
  };
}
