// Running sums of images of type T, in the float type SUM.

// sum = sum × decay + src × (other, or else weight), where the mask allows.
KERNEL accumulateImage(INPUT(src), INPUT(other), INPUT(mask), OUTPUT(sum), SUM weight, SUM decay) {
  OPEN(src);
  OPEN(other);
  OPEN(mask);
  OPEN(sum);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= sum.cols * sum.channels || y >= sum.rows) return;
  if (mask.rows && !ROW(u8, mask, y)[x / sum.channels]) return;
  const SUM factor = other.rows ? (SUM)ROW(T, other, y)[x] : weight;
  ROW(SUM, sum, y)[x] = fma((SUM)ROW(T, src, y)[x], factor, ROW(SUM, sum, y)[x] * decay);
}
