// Between Cartesian and polar coordinates of type T. A thread reads both before it writes either.

#define PI 3.14159265358979323846

// From 0 to `turn`. It is measured within an octant, so that the axes and diagonals are exact.
FUNCTION T angleOf(T x, T y, T turn) {
  const int isSteep = fabs(y) > fabs(x);
  const T lesser = fabs(isSteep ? x : y), greater = fabs(isSteep ? y : x);
  T angle = atan(lesser / greater) * (turn / (T)(2 * PI));
  if (lesser == greater) angle = greater == 0 ? 0 : turn / 8;
  if (isSteep) angle = turn / 4 - angle;
  if (x < 0) angle = turn / 2 - angle;
  return y < 0 ? turn - angle : angle;
}

// Either output may be absent. Without `ys`, the two channels of `xs` are the coordinates.
KERNEL toPolar(INPUT(xs), INPUT(ys), OUTPUT(lengths), OUTPUT(angles), int squared, int inDegrees) {
  OPEN(xs);
  OPEN(ys);
  OPEN(lengths);
  OPEN(angles);
  const int i = GLOBAL_X, row = GLOBAL_Y;
  if (i >= xs.cols * (ys.rows ? xs.channels : 1) || row >= xs.rows) return;
  const T x = ROW(T, xs, row)[ys.rows ? i : 2 * i];
  const T y = ys.rows ? ROW(T, ys, row)[i] : ROW(T, xs, row)[2 * i + 1];
  const T square = fma(x, x, y * y);
  if (lengths.rows) ROW(T, lengths, row)[i] = squared ? square : sqrt(square);
  if (angles.rows) ROW(T, angles, row)[i] = angleOf(x, y, inDegrees ? (T)360 : (T)(2 * PI));
}

// Absent lengths are 1.
KERNEL toCartesian(INPUT(lengths), INPUT(angles), OUTPUT(xs), OUTPUT(ys), int inDegrees) {
  OPEN(lengths);
  OPEN(angles);
  OPEN(xs);
  OPEN(ys);
  const int i = GLOBAL_X, row = GLOBAL_Y;
  if (i >= xs.cols * xs.channels || row >= xs.rows) return;
  const T radius = lengths.rows ? ROW(T, lengths, row)[i] : 1;
  T angle = ROW(T, angles, row)[i];
  int quarters = 0;
  if (inDegrees) {
    // Whole quarter turns come off without rounding, so multiples of 90 degrees are exact.
    angle = fmod(angle, (T)360);
    quarters = saturate_i32(angle / 90);
    angle = (angle - 90 * quarters) * (T)(PI / 180);
  }
  const T sine = sin(angle), cosine = cos(angle);
  const T reach = quarters & 2 ? -radius : radius;
  ROW(T, xs, row)[i] = reach * (quarters & 1 ? -sine : cosine);
  ROW(T, ys, row)[i] = reach * (quarters & 1 ? cosine : sine);
}
