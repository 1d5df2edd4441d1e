// Scores hypotheses of a camera's pose. `data` has a column for each point, with the rows that the
// host's pose.cc lists, and `poses` a row for each rotation matrix and translation.

enum { kPoint = 0, kIdeal = 5, kByX = 7, kByY = 9 };

// A squared error, left undivided so that outliers cost no division.
typedef struct {
  f64 numerator, denominator;
} Fraction;

// The error in pixels, with the lens taken as linear about the pixel that was seen. Behind the
// camera, the denominator is negative.
FUNCTION Fraction errorOf(GLOBAL const f64* pose, Matrix data, int i) {
  f64 place[3] = {pose[9], pose[10], pose[11]};
  for (int k = 0; k < 3; k++) {
    const f64 coordinate = ROW(f64, data, kPoint + k)[i];
    for (int axis = 0; axis < 3; axis++)
      place[axis] = fma(pose[3 * axis + k], coordinate, place[axis]);
  }
  const f64 dx = fma(-ROW(f64, data, kIdeal)[i], place[2], place[0]);
  const f64 dy = fma(-ROW(f64, data, kIdeal + 1)[i], place[2], place[1]);
  const f64 du = fma(ROW(f64, data, kByX)[i], dx, ROW(f64, data, kByY)[i] * dy);
  const f64 dv = fma(ROW(f64, data, kByX + 1)[i], dx, ROW(f64, data, kByY + 1)[i] * dy);
  const Fraction error = {fma(du, du, dv * dv), place[2] * fabs(place[2])};
  return error;
}

// A row of groups for each pose. Each group writes two sums over its share of the points: of the
// inliers' costs, e / (e + limit) for a squared error e, and of the inliers themselves.
KERNEL scorePoses(INPUT(data), INPUT(poses), OUTPUT(sums), f64 limit) {
  OPEN(data);
  OPEN(poses);
  OPEN(sums);
  SHARED f64 costs[THREADS];
  SHARED int counts[THREADS];
  const bool exists = GROUP_Y < poses.rows;
  f64 cost = 0;
  int count = 0;
  for (int i = GLOBAL_X; exists && i < data.cols; i += GROUPS_X * THREADS) {
    const Fraction error = errorOf(ROW(f64, poses, GROUP_Y), data, i);
    const f64 bound = limit * error.denominator;
    if (!(error.numerator < bound)) continue;
    cost += error.numerator / (error.numerator + bound);
    count++;
  }
  costs[THREAD] = cost;
  counts[THREAD] = count;
  for (int stride = THREADS / 2; stride > 0; stride /= 2) {
    BARRIER();
    if (THREAD < stride) {
      costs[THREAD] += costs[THREAD + stride];
      counts[THREAD] += counts[THREAD + stride];
    }
  }
  if (THREAD > 0 || !exists) return;
  ROW(f64, sums, GROUP_Y)[2 * GROUP_X] = costs[0];
  ROW(f64, sums, GROUP_Y)[2 * GROUP_X + 1] = counts[0];
}
