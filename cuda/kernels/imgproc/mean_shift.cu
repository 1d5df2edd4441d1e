// Mean shift in position and colour: Comaniciu and Meer, "Mean shift: a robust approach toward
// feature space analysis", 2002. A window wanders with its pixel, so no tile would hold it.

enum { kFeatures = 5 };  // x, y and three colours

FUNCTION int squared(int value) { return value * value; }

// The mean of the pixels that are near `centre` in position and colour; `centre` if none is.
FUNCTION void meanNear(Matrix image, const int* centre, int radius, int colourRadius, int* mean) {
  const int left = max(centre[0] - radius, 0), top = max(centre[1] - radius, 0);
  const int width = min(image.cols - 1 - centre[0], radius) + centre[0] - left + 1;
  const int height = min(image.rows - 1 - centre[1], radius) + centre[1] - top + 1;
  int count = 0;
  int sums[kFeatures] = {0};
  for (int y = 0; y < height; y++) {
    GLOBAL const u8* pixel = ROW(u8, image, top + y) + left * image.channels;
    for (int x = 0; x < width; x++, pixel += image.channels) {
      const int feature[kFeatures] = {x, y, pixel[0], pixel[1], pixel[2]};
      int distance = 0;
      for (int i = 2; i < kFeatures; i++) distance += squared(feature[i] - centre[i]);
      if (distance > squared(colourRadius)) continue;
      for (int i = 0; i < kFeatures; i++) sums[i] += feature[i];
      count++;
    }
  }
  const f64 origin[kFeatures] = {(f64)left, (f64)top, 0, 0, 0};
  const f64 scale = 1.0 / max(count, 1);
  for (int i = 0; i < kFeatures; i++)
    mean[i] = count ? SATURATE(i32, (sums[i] + origin[i] * count) * scale) : centre[i];
}

// Writes the colour of the mode that each pixel climbs to and, if wanted, its position: two 16-bit
// integers, or two of 32 bits if `isWide`.
KERNEL meanShiftModes(INPUT(src), OUTPUT(colours), OUTPUT(positions), int isWide, int radius,
                      int colourRadius, int maxSteps, f64 epsilon) {
  OPEN(src);
  OPEN(colours);
  OPEN(positions);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= src.cols || y >= src.rows) return;
  GLOBAL const u8* from = ROW(u8, src, y) + x * src.channels;
  int mode[kFeatures] = {x, y, from[0], from[1], from[2]};
  for (int taken = 0; taken < maxSteps; taken++) {
    int next[kFeatures];
    meanNear(src, mode, radius, colourRadius, next);
    const int walked = (int)abs(next[0] - mode[0]) + (int)abs(next[1] - mode[1]);
    int moved = walked;
    for (int i = 2; i < kFeatures; i++) moved += squared(next[i] - mode[i]);
    for (int i = 0; i < kFeatures; i++) mode[i] = next[i];
    if (walked == 0 || moved <= epsilon) break;
  }
  GLOBAL u8* to = ROW(u8, colours, y) + x * src.channels;
  for (int c = 0; c < 3; c++) to[c] = (u8)mode[2 + c];
  if (src.channels == 4) to[3] = from[3];
  if (!positions.rows) return;
  for (int axis = 0; axis < 2; axis++) {
    if (isWide) ROW(i32, positions, y)[2 * x + axis] = mode[axis];
    else ROW(i16, positions, y)[2 * x + axis] = (i16)mode[axis];
  }
}
