/** The poses as good that random pixels may be expected to have. */
const MAX_FALSE_ALARMS = 0.1;

/**
 * Whether some pose would have had such inliers among pixels drawn at random (Moisan, Moulon and
 * Monasse, "Automatic homographic registration of a pair of images, with a contrario elimination of
 * outliers", 2012).
 *
 * `errors` are the squared errors of the inliers among `count` points, in a box of `area` pixels.
 */
export function isChance(errors: Float64Array, count: number, area: number): boolean {
  // There are up to four poses for each three points.
  let logWays = Math.log((4 * count * (count - 1) * (count - 2)) / 6);
  errors.sort();
  for (let more = 1; more + 3 <= errors.length; more++) {
    logWays += Math.log((count - 2 - more) / more);
    if (logWays + more * Math.log((Math.PI * errors[more + 2]) / area) < Math.log(MAX_FALSE_ALARMS))
      return false;
  }
  return true;
}
