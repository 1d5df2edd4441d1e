import {
  createFeatureDetector,
  DRAW_MATCHES_FLAGS_DRAW_RICH_KEYPOINTS,
  drawKeypoints,
  type FeatureDetectorName,
} from '@cv/features2d';
import { IMREAD_ANYCOLOR, imencode, imread } from '@cv/imgcodecs';
import { type FileNode, FileStorage } from '@cv/persistence';
import { Stopwatch } from '../output/stopwatch.js';

export interface FeaturesOptions {
  detector: FeatureDetectorName;
  settings?: string;
}

/** The settings are the file's first map, as OpenCV and this command write them, or else its top. */
function settingsIn(path: string): FileNode {
  const storage = new FileStorage(path);
  const first = storage.getFirstTopLevelNode();
  return first.isMap() && first.name !== 'detector' ? first : storage.root();
}

export function makeDetector({ detector: name, settings }: FeaturesOptions) {
  const detector = createFeatureDetector(name);
  if (settings) detector.read(settingsIn(settings));
  return detector;
}

/** The keypoints of an image file, and the files that show them. */
export async function findFeatures(
  path: string,
  detector: ReturnType<typeof makeDetector>,
  stopwatch = new Stopwatch(),
) {
  const image = await imread(path, { flags: IMREAD_ANYCOLOR });
  stopwatch.lap('reading');
  const keypoints = detector.detect(image);
  stopwatch.lap('detecting');

  const storage = new FileStorage('.yml', FileStorage.WRITE | FileStorage.MEMORY);
  detector.write(storage, 'settings');
  storage.write('image_width', image.cols).write('image_height', image.rows);
  storage.write('keypoints', keypoints);
  const picture = drawKeypoints(image, keypoints, {
    flags: DRAW_MATCHES_FLAGS_DRAW_RICH_KEYPOINTS,
  });
  const files = {
    'keypoints.png': (await imencode('.png', picture)).buf,
    'keypoints.yml': storage.releaseAndGetString(),
  };
  return { files, keypoints };
}
