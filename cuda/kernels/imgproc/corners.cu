// How much each pixel is a corner, from its derivatives.

// The structure tensor before it is summed over a block: dx², dx dy and dy².
KERNEL multiplyGradients(INPUT(dx), INPUT(dy), OUTPUT(products)) {
  OPEN(dx);
  OPEN(dy);
  OPEN(products);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= products.cols || y >= products.rows) return;
  const f32 across = ROW(f32, dx, y)[x], down = ROW(f32, dy, y)[x];
  GLOBAL f32* const to = ROW(f32, products, y) + 3 * x;
  to[0] = across * across;
  to[1] = across * down;
  to[2] = down * down;
}

// Both eigenvalues, and then a unit vector for each, or zeros where the image is flat.
FUNCTION void writeEigensystem(f64 xx, f64 xy, f64 yy, GLOBAL f32* to) {
  const f64 mean = (xx + yy) * 0.5, gap = xx - mean;
  const f64 spread = sqrt(fma(gap, gap, xy * xy));
  for (int which = 0; which < 2; which++) {
    const f64 value = which == 0 ? mean + spread : mean - spread;
    // Either row of the tensor less the eigenvalue gives the vector, unless it is almost zero.
    const bool isFaint = fabs(xy) + fabs(value - xx) < 1e-4;
    const f64 x = isFaint ? value - yy : xy, y = isFaint ? xy : value - xx;
    const f64 scale = 1 / sqrt(fma(x, x, fma(y, y, 3e-30)));
    to[which] = (f32)value;
    to[2 + 2 * which] = (f32)(x * scale);
    to[3 + 2 * which] = (f32)(y * scale);
  }
}

// Shi and Tomasi (1994), Harris and Stephens (1988), and all that the tensor holds.
enum { kLeastEigenvalue, kHarris, kEigensystem };

KERNEL measureTensors(INPUT(tensors), OUTPUT(dst), int measure, f32 k) {
  OPEN(tensors);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  GLOBAL const f32* const tensor = ROW(f32, tensors, y) + 3 * x;
  GLOBAL f32* const to = ROW(f32, dst, y) + x * dst.channels;
  const f32 xx = tensor[0], xy = tensor[1], yy = tensor[2];
  const f32 trace = xx + yy, gap = (xx - yy) * 0.5f;
  if (measure == kLeastEigenvalue) *to = trace * 0.5f - sqrt(gap * gap + xy * xy);
  else if (measure == kHarris) *to = (xx * yy - xy * xy) - k * trace * trace;
  else writeEigensystem(xx, xy, yy, to);
}

// dx² dyy + dy² dxx − 2 dx dy dxy.
KERNEL combineDerivatives(INPUT(dx), INPUT(dy), INPUT(dxx), INPUT(dyy), INPUT(dxy), OUTPUT(dst)) {
  OPEN(dx);
  OPEN(dy);
  OPEN(dxx);
  OPEN(dyy);
  OPEN(dxy);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols || y >= dst.rows) return;
  const f32 across = ROW(f32, dx, y)[x], down = ROW(f32, dy, y)[x];
  const f32 straight = fma(across * across, ROW(f32, dyy, y)[x], down * down * ROW(f32, dxx, y)[x]);
  ROW(f32, dst, y)[x] = fma(-(across * down), 2 * ROW(f32, dxy, y)[x], straight);
}
