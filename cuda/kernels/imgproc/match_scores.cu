// From the products of a template with each window of an image, both of type T, to the scores of
// matchTemplate. The products are of type PRODUCT, and the windows' sums of type WINDOW.
#define SUM f64
#include "imgproc/scan.cuh"

// A template's statistics have a row of these for each channel. The spread is the sum of squares
// about the mean.
enum { kMean, kSquares, kSpread };

FUNCTION f64 valueOf(Matrix templ, int pixel, int channel) {
  return ROW(T, templ, pixel / templ.cols)[pixel % templ.cols * templ.channels + channel];
}

// A group for each channel: a template is small beside the work of matching it.
KERNEL describeTemplate(INPUT(templ), OUTPUT(statistics)) {
  SHARED f64 sums[THREADS];
  OPEN(templ);
  OPEN(statistics);
  const int channel = GROUP_X, area = templ.rows * templ.cols;
  f64 sum = 0, squares = 0, spread = 0;
  for (int i = THREAD; i < area; i += THREADS) sum += valueOf(templ, i, channel);
  scanGroup(sums, sum);
  const f64 mean = sums[THREADS - 1] / area;
  for (int i = THREAD; i < area; i += THREADS) {
    const f64 value = valueOf(templ, i, channel);
    squares += value * value;
    spread += (value - mean) * (value - mean);
  }
  squares = scanGroup(sums, squares);
  spread = scanGroup(sums, spread);
  if (THREAD != THREADS - 1) return;
  GLOBAL f64* const to = ROW(f64, statistics, channel);
  to[kMean] = mean;
  to[kSquares] = squares;
  to[kSpread] = spread;
}

// Each pixel's channels, and then the sum of their squares.
KERNEL appendSquares(INPUT(image), OUTPUT(powers)) {
  OPEN(image);
  OPEN(powers);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= image.cols || y >= image.rows) return;
  GLOBAL WINDOW* const to = ROW(WINDOW, powers, y) + x * powers.channels;
  WINDOW squares = 0;
  for (int channel = 0; channel < image.channels; channel++) {
    const WINDOW value = ROW(T, image, y)[x * image.channels + channel];
    to[channel] = value;
    squares += value * value;
  }
  to[image.channels] = squares;
}

// A window that is flat to within rounding has no score; nor has one far outside [-1, 1].
FUNCTION f32 normed(f32 value, f32 energy, f32 squares, f32 ownNorm, f32 undefined) {
  const f32 noise = fmin(squares * (10.0f / (1 << 23)), 0.5f);
  const f32 ratio = value / (sqrt(energy) * ownNorm);
  return energy > noise && fabs(ratio) < 1.125f ? fmin(fmax(ratio, -1.0f), 1.0f) : undefined;
}

// The products are with the template less `offsets`, and may be in `dst`. OpenCV numbers the
// methods SQDIFF, CCORR and CCOEFF, each followed by its normed form.
KERNEL scoreWindows(INPUT(products), INPUT(windows), INPUT(statistics), OUTPUT(dst),
                    TABLE(f64, offsets), f64 area, int method) {
  OPEN(products);
  OPEN(windows);
  OPEN(statistics);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  const bool isDifference = method / 2 == 0, isCentred = method / 2 == 2;
  const int channels = windows.channels - 1;
  GLOBAL const WINDOW* const sums = ROW(WINDOW, windows, y) + x * windows.channels;

  f64 value = ROW(PRODUCT, products, y)[x], squaredSums = 0, ownSquares = 0, ownSpread = 0;
  for (int channel = 0; channel < channels; channel++) {
    GLOBAL const f64* const own = ROW(f64, statistics, channel);
    const f64 sum = sums[channel];
    value = fma(sum, offsets[channel] - (isCentred ? own[kMean] : 0), value);
    squaredSums = fma(sum, sum, squaredSums);
    ownSquares += own[kSquares];
    ownSpread += own[kSpread];
  }
  const f64 squares = sums[channels];
  if (isDifference) value = (squares + ownSquares) - (value + value);
  if (isDifference && value < 0) value = 0;

  f32 score = (f32)value;
  if (method % 2 == 1) {
    const f64 energy = isCentred ? fma(-squaredSums, 1 / area, squares) : squares;
    const f32 ownNorm = (f32)sqrt(isCentred ? ownSpread : ownSquares);
    const bool isFlat = isCentred && ownSpread <= 1e-24 * ownSquares;  // OpenCV gives it 1
    score = isFlat ? 1 : normed(score, (f32)energy, (f32)squares, ownNorm, isDifference);
  }
  ROW(f32, dst, y)[x] = score;
}
