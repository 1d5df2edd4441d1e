// One pass of a resize with any number of taps: from SRC to DST, summed in the float type WORK.

// Pixel n along the axis is `bias` plus the `taps` source pixels from first[n] on, each times its
// weight. The other axis keeps its length.
KERNEL resampleAxis(INPUT(src), OUTPUT(dst), TABLE(i32, first), TABLE(WORK, weights), int taps,
                    int isVertical, WORK bias) {
  OPEN(src);
  OPEN(dst);
  const int i = GLOBAL_X, y = GLOBAL_Y;
  if (i >= dst.cols * dst.channels || y >= dst.rows) return;
  const int n = isVertical ? y : i / dst.channels;
  GLOBAL const SRC* from = isVertical
                               ? ROW(SRC, src, first[n]) + i
                               : ROW(SRC, src, y) + first[n] * src.channels + i % src.channels;
  const i64 stride = isVertical ? src.step / (int)sizeof(SRC) : src.channels;
  WORK sum = bias;
  for (int k = 0; k < taps; k++) {
    const WORK weight = weights[(i64)n * taps + k];
    // A NaN or an infinity must not spread through a tap of no weight.
    if (weight != 0) sum = fma((WORK)from[k * stride], weight, sum);
  }
  ROW(DST, dst, y)[i] = SATURATE(DST, sum);
}
