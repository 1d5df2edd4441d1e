import { createFeatureDetector, type FeatureDetectorName } from '@cv/features2d';
import { InvalidArgumentError, Option } from 'commander';

const WORDS = ['Grid', 'Pyramid', 'Dynamic', 'Dense', 'SimpleBlob'];

/** `--detector`, which takes any name that `createFeatureDetector` does, in any case. */
export function detectorOption(): Option {
  return new Option(
    '--detector <NAME>',
    'FAST, STAR, SIFT, SURF, ORB, MSER, GFTT, HARRIS, Dense or SimpleBlob, perhaps after Grid or Pyramid',
  )
    .argParser(detectorName)
    .default('ORB');
}

function detectorName(typed: string): FeatureDetectorName {
  const name = WORDS.reduce(
    (text, word) => text.replace(word.toUpperCase(), word),
    typed.toUpperCase(),
  );
  try {
    createFeatureDetector(name as FeatureDetectorName);
  } catch (error) {
    throw new InvalidArgumentError(
      (error as Error).message.replace(/^.*?name(.*), got .*$/s, 'It$1.'),
    );
  }
  return name as FeatureDetectorName;
}
