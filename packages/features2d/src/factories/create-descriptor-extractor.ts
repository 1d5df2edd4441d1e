import { BriefDescriptorExtractor } from '../brief/brief.js';
import type { DescriptorExtractor } from '../keypoints/interfaces.js';
import { OpponentColorDescriptorExtractor } from '../opponent/opponent-color-descriptor-extractor.js';
import { ORB } from '../orb/orb.js';
import { SIFT } from '../sift/sift.js';
import { SURF } from '../surf/surf.js';
import { type Makers, make, prefixed } from './named.js';

interface Plain {
  SIFT: SIFT;
  SURF: SURF;
  ORB: ORB;
  BRIEF: BriefDescriptorExtractor;
}

type Extractors = Plain & Record<`Opponent${keyof Plain}`, OpponentColorDescriptorExtractor>;

/** The names that {@link createDescriptorExtractor} takes. */
export type DescriptorExtractorName = keyof Extractors;

const PLAIN: Makers<Plain> = {
  SIFT: () => new SIFT(),
  SURF: () => new SURF(),
  ORB: () => new ORB(),
  BRIEF: () => new BriefDescriptorExtractor(),
};

/** An extractor with its default settings. `Opponent` before a name makes it describe colour. */
export function createDescriptorExtractor<Name extends DescriptorExtractorName>(
  name: Name,
): Extractors[Name] {
  const inColour = (dextractor: DescriptorExtractor) =>
    new OpponentColorDescriptorExtractor({ dextractor });
  const makers: Makers<Extractors> = { ...PLAIN, ...prefixed('Opponent', PLAIN, inColour) };
  return make('createDescriptorExtractor', makers, name);
}
