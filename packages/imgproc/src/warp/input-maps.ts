import { CV_16S, CV_16SC2, CV_16U, CV_32F, CV_32FC1, CV_32FC2, type Mat } from '@cv/core';
import {
  argumentError,
  inputImage,
  inputMat,
  requireSameShape,
  requireType,
} from '@cv/core/internal';

/** Reads a pair of maps in any of the forms that `remap` takes. The second is null if unused. */
export function inputMaps(fn: string, map1: unknown, map2: unknown): [Mat, Mat | null] {
  const first = inputImage(fn, 'map1', asFloats(fn, 'map1', map1));
  const given = map2 === null || map2 === undefined ? null : asFloats(fn, 'map2', map2);
  const second = given?.empty() ? null : given;
  if (![CV_32FC1, CV_32FC2, CV_16SC2].includes(first.type)) {
    throw argumentError(fn, 'map1', 'CV_32FC1, CV_32FC2 or CV_16SC2', String(first), 'BAD_TYPE');
  }
  if (first.type === (second ? CV_32FC2 : CV_32FC1)) {
    const accepted = second
      ? 'null when map1 holds both x and y'
      : 'the map of y when map1 holds only x';
    throw argumentError(fn, 'map2', accepted, String(given));
  }
  if (second) {
    const depths = first.depth === CV_32F ? ([CV_32F] as const) : ([CV_16U, CV_16S] as const);
    requireType(fn, 'map2', second, { depths, channels: [1] });
    requireSameShape(fn, 'map2', second, 'map1', first);
  }
  return [first, second];
}

function asFloats(fn: string, name: string, map: unknown): Mat {
  const mat = inputMat(fn, name, map);
  return Array.isArray(map) ? mat.convertTo(CV_32F) : mat;
}
