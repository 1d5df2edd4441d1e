// Compares each value of type T with one level.

// OpenCV's THRESH_* values.
enum { kBinary, kBinaryInverse, kTruncate, kToZero, kToZeroInverse };

// `allAbove` says that the level lies below the range of T.
KERNEL threshold(INPUT(src), OUTPUT(dst), T level, int allAbove, T high, int mode) {
  OPEN(src);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols * dst.channels || y >= dst.rows) return;
  const T value = ROW(T, src, y)[x];
  const T ifAbove = mode == kBinary     ? high
                    : mode == kTruncate ? level
                    : mode == kToZero   ? value
                                        : 0;
  const T otherwise = mode == kBinaryInverse                        ? high
                      : mode == kTruncate || mode == kToZeroInverse ? value
                                                                    : 0;
  ROW(T, dst, y)[x] = allAbove || value > level ? ifAbove : otherwise;
}
