// Between whole complex matrices and real or packed ones, and the product of spectra.
//
// A packed row (OpenCV's CCS) is Re 0, Re 1, Im 1, Re 2, …, and ends with a real value if its
// length is even. In two dimensions, the one or two columns that this leaves real are packed
// downwards alike.
#include "core/complex.cuh"

FUNCTION int mirrored(int frequency, int count) { return frequency == 0 ? 0 : count - frequency; }

// Whether place i of a packed line holds a real value that has no imaginary part after it.
FUNCTION int standsAlone(int i, int count) { return i == 0 || (i == count - 1 && count % 2 == 0); }

// A frequency from the left half of a packed spectrum.
FUNCTION Complex unpacked(Matrix src, int x, int y, int rowsOnly) {
  if (x != mirrored(x, src.cols))
    return complexOf(ROW(T, src, y)[2 * x - 1], ROW(T, src, y)[2 * x]);
  const int column = x == 0 ? 0 : src.cols - 1;
  if (rowsOnly || y == 0) return complexOf(ROW(T, src, y)[column], 0);
  const int k = min(y, src.rows - y);
  const T im = 2 * k == src.rows ? 0 : ROW(T, src, 2 * k)[column];
  return complexOf(ROW(T, src, 2 * k - 1)[column], k == y ? im : -im);
}

// A frequency of the spectrum of real values, packed or complex, of which only the left half is
// read.
FUNCTION Complex fromLeftHalf(Matrix src, int x, int y, int rowsOnly) {
  const int isRight = 2 * x > src.cols;
  const int u = isRight ? src.cols - x : x, v = isRight && !rowsOnly ? mirrored(y, src.rows) : y;
  const Complex value = src.channels == 2 ? ROW(Complex, src, v)[u] : unpacked(src, u, v, rowsOnly);
  return isRight ? conjugate(value) : value;
}

// Makes the input of a transform whole and complex, with zeros after `usedRows`.
KERNEL widenSignal(INPUT(src), OUTPUT(dst), int isHalfSpectrum, int rowsOnly, int usedRows) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  GLOBAL Complex* const to = ROW(Complex, dst, y) + x;
  if (y >= usedRows) *to = complexOf(0, 0);
  else if (isHalfSpectrum) *to = fromLeftHalf(src, x, y, rowsOnly);
  else if (src.channels == 2) *to = ROW(Complex, src, y)[x];
  else *to = complexOf(ROW(T, src, y)[x], 0);
}

// The value at one place of the packed form of a whole spectrum.
FUNCTION T packedValue(Matrix whole, int x, int y, int rowsOnly) {
  if (!standsAlone(x, whole.cols)) return ROW(T, whole, y)[x + 1];
  const int column = x == 0 ? 0 : whole.cols;
  if (rowsOnly || y == 0) return ROW(T, whole, y)[column];
  return ROW(T, whole, (y + 1) / 2)[column + (y + 1) % 2];
}

// A frequency of the spectrum of real values, with the symmetry that rounding has spoilt.
FUNCTION Complex symmetricValue(Matrix whole, int x, int y, int rowsOnly) {
  const Complex value = ROW(Complex, whole, y)[x];
  const Complex twin =
      ROW(Complex, whole, rowsOnly ? y : mirrored(y, whole.rows))[mirrored(x, whole.cols)];
  return complexOf(value.re / 2 + twin.re / 2, value.im / 2 - twin.im / 2);
}

// Scales the result of a transform and gives it the form of dst, with zeros after `usedRows`.
KERNEL narrowSignal(INPUT(src), OUTPUT(dst), int isHalfSpectrum, int rowsOnly, int usedRows,
                    T scale) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  if (dst.channels == 2) {
    const Complex value =
        isHalfSpectrum ? symmetricValue(src, x, y, rowsOnly) : ROW(Complex, src, y)[x];
    ROW(Complex, dst, y)[x] = y < usedRows ? scaled(value, scale) : complexOf(0, 0);
  } else {
    const T value = isHalfSpectrum ? packedValue(src, x, y, rowsOnly) : ROW(Complex, src, y)[x].re;
    ROW(T, dst, y)[x] = y < usedRows ? value * scale : 0;
  }
}

// The thread of a real part also does its imaginary part, so dst may be an input.
KERNEL multiplySpectra(INPUT(a), INPUT(b), OUTPUT(dst), int rowsOnly, int conjugates, T scale) {
  OPEN(a);
  OPEN(b);
  OPEN(dst);
  const int column = GLOBAL_X, y = GLOBAL_Y;
  if (column >= dst.cols || y >= dst.rows) return;
  const int x = column * dst.channels, isPacked = dst.channels == 1;
  const int goesDown = isPacked && standsAlone(x, dst.cols);
  if (goesDown && (rowsOnly || standsAlone(y, dst.rows))) {
    ROW(T, dst, y)[x] = ROW(T, a, y)[x] * ROW(T, b, y)[x] * scale;
    return;
  }
  if (isPacked && (goesDown ? y : x) % 2 == 0) return;
  const int imX = x + !goesDown, imY = y + goesDown;
  const Complex first = complexOf(ROW(T, a, y)[x], ROW(T, a, imY)[imX]);
  const Complex second = complexOf(ROW(T, b, y)[x], ROW(T, b, imY)[imX]);
  const Complex product = scaled(times(first, conjugates ? conjugate(second) : second), scale);
  ROW(T, dst, y)[x] = product.re;
  ROW(T, dst, imY)[imX] = product.im;
}
