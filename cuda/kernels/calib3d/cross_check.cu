// The left-right check of block matching. Disparities are in sixteenths of a pixel, and each of a
// match lands inside the right image.

// Gives each pixel of the right image the disparity of the cheapest match that lands on it, and of
// equal ones the smallest. Only the columns from x0 up to x1 compete.
KERNEL claimPixels(INPUT(matches), INPUT(costs), OUTPUT(claims), int x0, int y0, int x1, int y1,
                   int minDisparity, int count) {
  OPEN(matches);
  OPEN(costs);
  OPEN(claims);
  const int landing = GLOBAL_X, y = y0 + GLOBAL_Y;
  if (landing >= claims.cols || y >= y1) return;
  int least = 0x7fffffff, claim = (minDisparity - 1) * 16;
  const int end = min(landing + minDisparity + count, x1);
  for (int x = max(landing + minDisparity, x0); x < end; x++) {
    const int disparity = ROW(i16, matches, y)[x];
    if (x - ((disparity + 8) >> 4) != landing || ROW(i32, costs, y)[x] >= least) continue;
    least = ROW(i32, costs, y)[x];
    claim = disparity;
  }
  ROW(i16, claims, y)[landing] = (i16)claim;
}

// Keeps a match unless the pixels on both sides of its landing place are claimed by others.
KERNEL keepUndisputed(INPUT(matches), INPUT(claims), OUTPUT(disparity), int x0, int y0, int x1,
                      int y1, int unmatched, int tolerance) {
  OPEN(matches);
  OPEN(claims);
  OPEN(disparity);
  const int x = x0 + GLOBAL_X, y = y0 + GLOBAL_Y;
  if (x >= x1 || y >= y1) return;
  const int own = ROW(i16, matches, y)[x];
  if (own == unmatched) return;
  bool isDisputed = true;
  for (int rounding = 0; rounding <= 15; rounding += 15) {
    const int claim = ROW(i16, claims, y)[x - ((own + rounding) >> 4)];
    isDisputed = isDisputed && claim != unmatched && (int)abs(claim - own) > tolerance;
  }
  if (!isDisputed) ROW(i16, disparity, y)[x] = (i16)own;
}
