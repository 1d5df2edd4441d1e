import { CV_8UC1, CV_32FC1, type FilePath, type KeyPoint, NORM_L1, type NormType } from '@cv/core';
import { argumentError, describe } from '@cv/core/internal';
import { GaussianBlur } from '@cv/imgproc';
import { Extractor } from '../keypoints/extractor.js';
import { withinBorder } from '../keypoints/filter.js';
import type { ImageInput } from '../keypoints/input.js';
import type { Features } from '../keypoints/interfaces.js';
import type { Schema } from '../parameters/configurable.js';
import { boolean, real } from '../parameters/fields.js';
import { PATCH_SIZE } from './model-file.js';
import { patchCentre, RTreeClassifier } from './r-tree-classifier.js';

/** The settings of {@link CalonderDescriptorExtractor}. */
export interface CalonderOptions {
  /** Descriptors of bytes, in place of floats. Default: false. */
  quantized?: boolean;
  /** The image is smoothed by this many pixels, up to 16, since the trees compare single ones. Default: 3. */
  sigma?: number;
}

const SCHEMA: Schema<CalonderOptions> = {
  className: 'CalonderDescriptorExtractor',
  storedNames: ['Feature2D.Calonder'],
  fields: { quantized: boolean(false), sigma: real(3, 0, 16) },
};

/**
 * Describes keypoints by their signatures in an {@link RTreeClassifier}, which suit views that differ
 * by up to some ten degrees. Keypoints within 16 pixels of the edge are dropped.
 */
export class CalonderDescriptorExtractor extends Extractor<CalonderOptions> {
  /** The classifier that it asks. */
  readonly classifier: RTreeClassifier;

  /** Takes a `classifier`, or the path or bytes of a `classifierFile`. */
  constructor(
    options: CalonderOptions &
      ({ classifier: RTreeClassifier } | { classifierFile: FilePath | Uint8Array }),
  ) {
    super(SCHEMA, options);
    const classifier =
      'classifierFile' in options
        ? new RTreeClassifier().read(options.classifierFile)
        : options.classifier;
    if (!(classifier instanceof RTreeClassifier)) {
      throw argumentError(
        this.className,
        'options.classifier',
        'an RTreeClassifier',
        describe(classifier),
      );
    }
    this.classifier = classifier;
  }

  /** The length of the classifier's signatures. */
  descriptorSize(): number {
    return this.classifier.classes();
  }

  /** `CV_32FC1`, or `CV_8UC1` if `quantized`. */
  descriptorType(): number {
    return this.options.quantized ? CV_8UC1 : CV_32FC1;
  }

  /** `NORM_L1`. */
  defaultNorm(): NormType {
    return NORM_L1;
  }

  /** @hidden */
  protected describe({ fn, scope, grey }: ImageInput, all: KeyPoint[]): Features {
    const keypoints = withinBorder(all, grey.size, PATCH_SIZE / 2);
    const centres = keypoints.map(({ pt }) => patchCentre(pt));
    const { sigma, quantized } = this.options;
    const image =
      sigma > 0
        ? GaussianBlur(grey, [0, 0], sigma, { dst: scope.temporary(grey.shape, grey.type) })
        : grey;
    return { keypoints, descriptors: this.classifier.signatures(fn, image, centres, quantized) };
  }
}
