import { NORM_HAMMING, NORM_HAMMING2, NORM_L1, NORM_L2, NORM_L2SQR } from '@cv/core';
import { FlannBasedMatcher } from '../flann/flann-based-matcher.js';
import { BFMatcher } from '../matching/bf-matcher.js';
import { type Makers, make } from './named.js';

type Norm = '' | '-L1' | '-SL2' | '-Hamming' | '-HammingLUT' | '-Hamming(2)';
type Matchers = Record<`BruteForce${Norm}`, BFMatcher> & { FlannBased: FlannBasedMatcher };

/** The names that {@link createDescriptorMatcher} takes. */
export type DescriptorMatcherName = keyof Matchers;

const MATCHERS: Makers<Matchers> = {
  BruteForce: () => new BFMatcher({ normType: NORM_L2 }),
  'BruteForce-L1': () => new BFMatcher({ normType: NORM_L1 }),
  'BruteForce-SL2': () => new BFMatcher({ normType: NORM_L2SQR }),
  'BruteForce-Hamming': () => new BFMatcher({ normType: NORM_HAMMING }),
  'BruteForce-HammingLUT': () => new BFMatcher({ normType: NORM_HAMMING }),
  'BruteForce-Hamming(2)': () => new BFMatcher({ normType: NORM_HAMMING2 }),
  FlannBased: () => new FlannBasedMatcher(),
};

/** A matcher with its default settings. `BruteForce` alone measures by `NORM_L2`. */
export function createDescriptorMatcher<Name extends DescriptorMatcherName>(
  name: Name,
): Matchers[Name] {
  return make('createDescriptorMatcher', MATCHERS, name);
}
