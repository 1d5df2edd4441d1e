// The Fourier transform of each row, or each column, of a complex matrix.
//
// It is Stockham's algorithm, which needs no reordering, on two levels (Govindaraju et al., "High
// performance discrete Fourier transforms on graphics processors", 2008). A pass over the matrix
// has a large radix, and its butterflies are themselves transformed in shared memory, by small
// radices.
#include "core/complex.cuh"

FUNCTION GLOBAL Complex* elementOf(Matrix matrix, int ofColumns, int line, int index) {
  return ofColumns ? ROW(Complex, matrix, index) + line : ROW(Complex, matrix, line) + index;
}

FUNCTION Complex turnedBy(f64 halfTurns) {
  return complexOf((T)cospi(halfTurns), (T)sinpi(halfTurns));
}

// The roots of unity of a line's length. `direction` is -1 for a forward transform, and else 1.
KERNEL unitRoots(OUTPUT(roots), int direction) {
  OPEN(roots);
  if (GLOBAL_X >= roots.cols) return;
  ROW(Complex, roots, 0)[GLOBAL_X] = turnedBy(2.0 * direction * GLOBAL_X / roots.cols);
}

// One point of a butterfly. `slot` is its place in shared memory, and `line` is -1 if it has none.
typedef struct {
  int line, butterfly, point, slot;
} Place;

// The n-th point of a group's batch, in the order that has neighbours in the matrix follow each
// other.
FUNCTION Place placeOf(int n, int pointsAdjoin, int ofColumns, int lines, int perLine, int radix) {
  const int batch = POINTS / radix;
  const int own = pointsAdjoin ? n / radix : n % batch,
            point = pointsAdjoin ? n % radix : n / batch;
  const int id = GROUP_X * batch + own;
  const int line = id >= lines * perLine ? -1 : ofColumns ? id % lines : id / perLine;
  const Place place = {line, ofColumns ? id / lines : id % perLine, point, point * batch + own};
  return place;
}

// Joins `radix` transforms of the length `span` into each of the next length. `radix` is the
// product of `factors`, and at most MAX_RADIX. A group takes as many butterflies as fit in POINTS
// values.
KERNEL fourierPass(INPUT(src), OUTPUT(dst), INPUT(roots), int ofColumns, int span, int radix,
                   TABLE(int, factors), int factorCount) {
  OPEN(src);
  OPEN(dst);
  OPEN(roots);
  SHARED Complex buffers[2 * POINTS], ownRoots[MAX_RADIX];
  const int lines = ofColumns ? src.cols : src.rows, perLine = roots.cols / radix;
  const int batch = POINTS / radix, points = batch * radix;

  if (THREAD < radix) ownRoots[THREAD] = ROW(Complex, roots, 0)[THREAD * perLine];
  for (int n = THREAD; n < points; n += THREADS) {
    const Place at = placeOf(n, !ofColumns && perLine == 1, ofColumns, lines, perLine, radix);
    Complex value = complexOf(0, 0);
    if (at.line >= 0) {
      const Complex twiddle =
          ROW(Complex, roots, 0)[at.butterfly % span * at.point * (perLine / span)];
      value =
          times(*elementOf(src, ofColumns, at.line, at.butterfly + at.point * perLine), twiddle);
    }
    buffers[at.slot] = value;
  }
  BARRIER();

  int from = 0, done = 1;
  for (int f = 0; f < factorCount; f++) {
    const int factor = factors[f], joined = done * factor, stride = points / factor;
    for (int n = THREAD; n < points; n += THREADS) {
      const int point = n / batch, turn = point % joined * (radix / joined);
      const int first = from + (point / joined * done + point % done) * batch + n % batch;
      Complex sum = buffers[first];
      for (int t = 1, root = turn; t < factor; t++) {
        sum = timesPlus(buffers[first + t * stride], ownRoots[root], sum);
        root += root + turn < radix ? turn : turn - radix;
      }
      buffers[POINTS - from + n] = sum;
    }
    BARRIER();
    from = POINTS - from;
    done = joined;
  }

  for (int n = THREAD; n < points; n += THREADS) {
    const Place at = placeOf(n, !ofColumns && span == 1, ofColumns, lines, perLine, radix);
    const int index = (at.butterfly / span * radix + at.point) * span + at.butterfly % span;
    if (at.line >= 0) *elementOf(dst, ofColumns, at.line, index) = buffers[from + at.slot];
  }
}

// Bluestein's chirp for lines of `count` values. It runs both ways from 0, and so wraps round.
KERNEL makeChirp(OUTPUT(chirp), int count, int direction) {
  OPEN(chirp);
  if (GLOBAL_X >= chirp.cols) return;
  const i64 n = min(GLOBAL_X, chirp.cols - GLOBAL_X);
  const f64 halfTurns = (f64)(n * n % (2 * count)) / count;
  ROW(Complex, chirp, 0)[GLOBAL_X] = n < count ? turnedBy(direction * halfTurns) : complexOf(0, 0);
}

// Multiplies each line by the conjugates of `weights`, and cuts it or pads it with zeros to fit
// dst.
KERNEL weighLines(INPUT(src), INPUT(weights), OUTPUT(dst), int ofColumns, T scale) {
  OPEN(src);
  OPEN(weights);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  const Complex weight = scaled(conjugate(ROW(Complex, weights, 0)[ofColumns ? y : x]), scale);
  const int isInside = x < src.cols && y < src.rows;
  ROW(Complex, dst, y)[x] = isInside ? times(ROW(Complex, src, y)[x], weight) : complexOf(0, 0);
}
