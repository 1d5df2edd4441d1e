import { createFeatureDetector, type FeatureDetectorName } from '@cv/features2d';
import { InvalidArgumentError, Option } from 'commander';

/** `--detector`, which takes any name that `createFeatureDetector` does. */
export function detectorOption(): Option {
  return new Option(
    '--detector <NAME>',
    'FAST, STAR, SIFT, SURF, ORB, MSER, GFTT, HARRIS, Dense or SimpleBlob, perhaps after Grid or Pyramid',
  )
    .argParser(detectorName)
    .default('ORB');
}

function detectorName(name: string): FeatureDetectorName {
  try {
    createFeatureDetector(name as FeatureDetectorName);
  } catch (error) {
    throw new InvalidArgumentError(
      (error as Error).message.replace(/^.*?name(.*), got .*$/s, 'It$1.'),
    );
  }
  return name as FeatureDetectorName;
}
