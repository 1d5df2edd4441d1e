/** The file that OpenCV's `HOGDescriptor::save` writes. */
import { CvError, type FilePath } from '@cv/core';
import { onBehalfOf } from '@cv/core/internal';
import { FileStorage, type ReadOptions } from '@cv/persistence';
import { readDetectorFile } from '../files/detector-file.js';
import { descriptorSizeOf, type HogSettings, readHogSettings } from './settings.js';

const HOG_FILE = { kind: 'HOG descriptor', marks: ['blockStride'] };
const SIZES = ['winSize', 'blockSize', 'blockStride', 'cellSize'] as const;
const NUMBERS = ['nbins', 'winSigma', 'L2HysThreshold', 'nlevels'] as const;
const SWITCHES = ['gammaCorrection', 'signedGradient'] as const;

export interface HogFile {
  settings: HogSettings;
  /** Empty if there is none. */
  detector: ArrayLike<number>;
}

export function readHogFile(fn: string, source: unknown, options: ReadOptions): HogFile {
  return readDetectorFile(fn, source, options, HOG_FILE, (hog) => {
    const fields = Object.fromEntries([
      ...SIZES.map((key) => [key, hog.get(key).numbers(2)]),
      ...NUMBERS.filter((key) => hog.has(key)).map((key) => [key, hog.get(key).number()]),
      ...SWITCHES.map((key) => [key, hog.isOn(key)]),
    ]);
    let settings: HogSettings;
    try {
      settings = readHogSettings('is not valid', fields);
    } catch (cause) {
      throw cause instanceof CvError ? hog.fault(cause.message) : cause;
    }
    const detector = hog.has('SVMDetector') ? hog.get('SVMDetector').numbers() : [];
    const size = descriptorSizeOf(settings);
    if ([0, size, size + 1].includes(detector.length)) return { settings, detector };
    const reason = `must hold ${size} or ${size + 1} numbers, not ${detector.length}`;
    throw hog.get('SVMDetector').fault(reason);
  });
}

export function writeHogFile(fn: string, path: FilePath, { settings, detector }: HogFile): void {
  onBehalfOf(fn, () => {
    const file = new FileStorage(path, FileStorage.WRITE);
    file.startWriteStruct('hog', '{', { typeName: 'opencv-object-detector-hog' });
    for (const key of SIZES) file.put(key, '[:', settings[key].width, settings[key].height, ']');
    file.write('derivAperture', 1).write('histogramNormType', 0);
    for (const key of [...NUMBERS, ...SWITCHES]) file.write(key, Number(settings[key]));
    if (detector.length > 0) file.put('SVMDetector', '[:').writeRaw('f', detector).put(']');
    file.endWriteStruct().release();
  });
}
