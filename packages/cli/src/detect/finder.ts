import type { Mat, Rect } from '@cv/core';
import { CascadeClassifier, HOGDescriptor } from '@cv/objdetect';

export interface FinderOptions {
  /** A cascade's file. Without one, people are sought. */
  cascade?: string;
  scale?: number;
  neighbours?: number;
  minSize?: number;
}

/** Finds objects in an image, from the top left. People come with the detector's score. */
export type Finder = (image: Mat) => (Rect & { score?: number })[];

const inReadingOrder = <Found extends Rect>(objects: Found[]) =>
  objects.sort((a, b) => a.y - b.y || a.x - b.x);

export function makeFinder({ cascade, scale, neighbours, minSize = 0 }: FinderOptions): Finder {
  if (cascade !== undefined) {
    const classifier = CascadeClassifier.load(cascade);
    const options = {
      scaleFactor: scale,
      minNeighbors: neighbours,
      minSize: { width: minSize, height: minSize },
    };
    return (image) => inReadingOrder(classifier.detectMultiScale(image, options));
  }
  const hog = new HOGDescriptor().setSVMDetector(HOGDescriptor.getDefaultPeopleDetector());
  return (image) => {
    const { objects, weights } = hog.detectMultiScale(image, {
      scale,
      groupThreshold: neighbours,
      padding: [8, 8],
    });
    const scored = objects.map((box, i) => ({ ...box, score: Number(weights[i].toFixed(3)) }));
    return inReadingOrder(scored.filter(({ width }) => width >= minSize));
  };
}
