import { CV_8U, CV_32F, type KeyPoint, Mat, NORM_L2, type NormType } from '@cv/core';
import { allocate, argumentError } from '@cv/core/internal';
import { Feature2D } from '../keypoints/feature2d.js';
import { strongest, withinMask } from '../keypoints/filter.js';
import type { ImageInput } from '../keypoints/input.js';
import type { Features } from '../keypoints/interfaces.js';
import type { Schema } from '../parameters/configurable.js';
import { above, boolean, flag, integer, real, storedAs } from '../parameters/fields.js';
import { siftDescriptorsKernel, siftKeypointsKernel } from './kernels.js';
import { forEachTile, type Tile } from './scale-space.js';

/** The settings of {@link SIFT}. */
export interface SiftOptions {
  /** How many of the strongest keypoints to keep, with those that tie. Default: 0, for all. */
  nfeatures?: number;
  /** Scales searched in each octave, up to 32. Default: 3. */
  nOctaveLayers?: number;
  /** The least `response` times `nOctaveLayers`. Lowe's 0.03 is 0.09 here. Default: 0.04. */
  contrastThreshold?: number;
  /** The largest ratio of the two curvatures: a higher one keeps more on edges. Default: 10. */
  edgeThreshold?: number;
  /** The blur of each octave's first layer, from 0.1 to 100 of its pixels. Default: 1.6. */
  sigma?: number;
  /** `CV_32F` or `CV_8U`. The values are the same, whole numbers up to 255. Default: `CV_32F`. */
  descriptorType?: number;
  /** Removes the quarter pixel by which keypoints lie too far right and down. Default: false. */
  enablePreciseUpscale?: boolean;
}

const LENGTH = 128;
/** The smallest size that can be described, and the inverse of the largest. */
const TINY = 1e-6;
/** The radius of a descriptor's window, with its corners, over the keypoint's size. */
const REACH = 5.31;

const SCHEMA: Schema<SiftOptions> = {
  className: 'SIFT',
  storedNames: ['Feature2D.SIFT'],
  fields: {
    nfeatures: storedAs(integer(0), 'nfeatures', 'nFeatures'),
    nOctaveLayers: integer(3, 1, 32),
    contrastThreshold: real(0.04),
    edgeThreshold: above(10),
    sigma: real(1.6, 0.1, 100),
    descriptorType: flag<number>(CV_32F, { CV_32F, CV_8U }),
    enablePreciseUpscale: storedAs(boolean(false), 'enable_precise_upscale'),
  },
};

/** `KeyPoint.octave` packs a byte each of the octave, the layer and the offset from that. */
const octaveOf = ({ octave }: KeyPoint): number => (octave << 24) >> 24;
const layerOf = ({ octave }: KeyPoint): number => (octave >> 8) & 255;

const byPlace = (a: KeyPoint, b: KeyPoint): number =>
  a.pt.x - b.pt.x || a.pt.y - b.pt.y || b.size - a.size || a.angle - b.angle;

/**
 * The scale-invariant feature transform (Lowe, 2004): blobs with a size and a direction, and 128
 * values that describe each and can be matched against OpenCV's. It takes 8-bit grey, BGR or BGRA.
 *
 * `compute` describes each keypoint on the layer that its `octave` names, packed as OpenCV does. It
 * drops those with no size, or whose octave is too coarse for the image to have.
 */
export class SIFT extends Feature2D<SiftOptions> {
  constructor(options: SiftOptions = {}) {
    super(SCHEMA, options);
  }

  /** Values in a descriptor: 128. */
  descriptorSize(): number {
    return LENGTH;
  }

  /** The option `descriptorType`. */
  descriptorType(): number {
    return this.options.descriptorType;
  }

  /** `NORM_L2`. */
  defaultNorm(): NormType {
    return NORM_L2;
  }

  /** @hidden */
  protected find(input: ImageInput): KeyPoint[] {
    return this.#search(input, () => {});
  }

  /** @hidden */
  protected findAndDescribe(input: ImageInput): Features {
    const rows = new DescriptorRows(input.fn);
    const keypoints = this.#search(input, (tile, found) => rows.describe(tile, found));
    return rows.gather(keypoints, this.options.descriptorType);
  }

  /** @hidden */
  protected describe(input: ImageInput, keypoints: KeyPoint[]): Features {
    const { fn, image } = input;
    const layers = this.options.nOctaveLayers + 3;
    const stray = keypoints.find((point) => octaveOf(point) < -1 || layerOf(point) >= layers);
    if (stray) {
      const accepted = `SIFT's packing of an octave from -1 and a layer below ${layers}`;
      throw argumentError(fn, 'the octave of each keypoint', accepted, String(stray.octave));
    }
    const rows = new DescriptorRows(fn);
    const kept = keypoints.filter((point) => {
      const spacing = 2 ** octaveOf(point);
      const size = point.size / spacing;
      return size >= TINY && size <= 1 / TINY && spacing <= Math.min(image.rows, image.cols);
    });
    if (kept.length > 0) {
      const used = new Set(kept.map(octaveOf));
      const largest = kept.reduce(
        (most, point) => Math.max(most, point.size / 2 ** octaveOf(point)),
        0,
      );
      const extent = {
        firstOctave: Math.min(0, ...used),
        lastOctave: Math.max(...used),
        reach: REACH * largest,
      };
      forEachTile(input, this.options, extent, (tile) =>
        rows.describe(
          tile,
          kept.filter((point) => octaveOf(point) === tile.octave && tile.owns(point.pt)),
        ),
      );
    }
    return rows.gather(kept, this.options.descriptorType);
  }

  /** `visit` gets those keypoints of each tile that are among the strongest so far. */
  #search(input: ImageInput, visit: (tile: Tile, found: KeyPoint[]) => void): KeyPoint[] {
    const { nfeatures, sigma, nOctaveLayers } = this.options;
    // A keypoint needs five pixels on every side.
    const lastOctave = Math.floor(Math.log2(Math.min(input.image.rows, input.image.cols) / 11));
    if (lastOctave < -1) return [];
    const largest = 2 * sigma * 2 ** (1 + 0.5 / nOctaveLayers);
    let kept: KeyPoint[] = [];
    forEachTile(
      input,
      this.options,
      { firstOctave: -1, lastOctave, reach: REACH * largest },
      (tile) => {
        let found = withinMask(this.#keypointsOf(tile), input.mask);
        kept = kept.concat(found);
        if (nfeatures > 0 && kept.length > nfeatures) {
          kept = strongest(kept, nfeatures, true);
          const survivors = new Set(kept);
          found = found.filter((point) => survivors.has(point));
        }
        visit(tile, found);
      },
    );
    return kept.sort(byPlace);
  }

  #keypointsOf({ octave, stack, layers, origin, owns }: Tile): KeyPoint[] {
    const { sigma, contrastThreshold, edgeThreshold } = this.options;
    const found = siftKeypointsKernel.run([stack, layers, sigma, contrastThreshold, edgeThreshold]);
    const spacing = 2 ** octave;
    const keypoints: KeyPoint[] = [];
    for (let i = 0; i < found.length; i += 6) {
      const pt = {
        x: Math.fround(found[i] + origin.x) * spacing,
        y: Math.fround(found[i + 1] + origin.y) * spacing,
      };
      if (!owns(pt)) continue;
      keypoints.push({
        pt,
        size: found[i + 2] * spacing,
        angle: found[i + 3],
        response: found[i + 4],
        octave: found[i + 5] | (octave & 255),
        classId: -1,
      });
    }
    return keypoints.sort(byPlace).filter((point, i, all) => i === 0 || byPlace(all[i - 1], point));
  }
}

/** Descriptors that are made tile by tile, and put in order at the end. */
class DescriptorRows {
  readonly #rows = new Map<KeyPoint, ArrayLike<number>>();

  constructor(private readonly fn: string) {}

  describe({ octave, stack, layers, origin }: Tile, keypoints: readonly KeyPoint[]): void {
    if (keypoints.length === 0) return;
    const scale = 2 ** -octave;
    // Going down each layer in turn, most of a keypoint's pixels are in the cache already.
    const ordered = [...keypoints].sort((a, b) => layerOf(a) - layerOf(b) || a.pt.y - b.pt.y);
    const fields = new Float32Array(5 * ordered.length);
    ordered.forEach((point, i) => {
      fields[5 * i] = point.pt.x * scale - origin.x;
      fields[5 * i + 1] = point.pt.y * scale - origin.y;
      fields[5 * i + 2] = point.size * scale;
      fields[5 * i + 3] = point.angle % 360;
      fields[5 * i + 4] = layerOf(point);
    });
    const bytes = allocate(this.fn, [ordered.length, LENGTH], CV_8U);
    siftDescriptorsKernel.run([stack, layers, Mat.wrap(fields, [ordered.length, 5]), bytes]);
    const { data } = bytes;
    ordered.forEach((point, i) => {
      this.#rows.set(point, data.subarray(i * LENGTH, (i + 1) * LENGTH));
    });
  }

  gather(keypoints: KeyPoint[], type: number): Features {
    const bytes = allocate(this.fn, [keypoints.length, LENGTH], CV_8U);
    const { data } = bytes;
    keypoints.forEach((point, i) => {
      data.set(this.#rows.get(point) as ArrayLike<number>, i * LENGTH);
    });
    return { keypoints, descriptors: type === CV_8U ? bytes : bytes.convertTo(type) };
  }
}
