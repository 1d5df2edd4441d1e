// Block matching by sums of absolute differences: Konolige, "Small vision systems", 1997.
//
// A group matches a tile of THREADS × RUN pixels, one disparity after another. Its threads first
// slide down the tile's columns, and then each slides along RUN pixels of one row. So no cost is
// stored beyond its turn, and the size of the window hardly matters.

#define MAX_RADIUS 127
// One more than a multiple of 32, which gives each thread of a warp its own bank.
#define PITCH ((THREADS + 2 * MAX_RADIUS + 31) / 32 * 32 + 1)
#define NO_COST 0x7fffffff
// The turn before the first disparity's measures the texture.
#define TEXTURE (-1)

// What a pixel remembers of its costs so far.
typedef struct {
  int texture;
  int best, index;    // the first of the least costs
  int before, after;  // the costs on either side of it
  int rival;          // the least of all others
  int last, earlier;  // the latest cost, and the least of those before it
} Contest;

FUNCTION Contest entered(Contest contest, int index, int cost) {
  if (index == TEXTURE) {
    const Contest fresh = {cost, NO_COST, 0, NO_COST, NO_COST, NO_COST, NO_COST, NO_COST};
    return fresh;
  }
  if (cost < contest.best) {
    contest.best = cost;
    contest.index = index;
    contest.before = contest.last;
    contest.after = NO_COST;
    contest.rival = contest.earlier;
  } else if (index == contest.index + 1) {
    contest.after = cost;
  } else {
    contest.rival = min(contest.rival, cost);
  }
  contest.earlier = min(contest.earlier, contest.last);
  contest.last = cost;
  return contest;
}

FUNCTION bool isUnique(Contest contest, int ratio) {
  if (ratio == 0 || contest.rival == NO_COST) return true;
  return contest.rival > contest.best + (i64)contest.best * ratio / 100;
}

// In sixteenths of a pixel: where two lines of opposite slope through the three best costs meet.
FUNCTION int refined(Contest contest, int maxDisparity) {
  const int higher = max(contest.before, contest.after);
  const int offset =
      higher == NO_COST ? 0 : (contest.after - contest.before) * 128 / (higher - contest.best);
  return ((maxDisparity - contest.index) * 256 + offset + 15) >> 4;
}

FUNCTION int differenceAt(Matrix left, Matrix right, int x, int rightX, int y, int index, int cap) {
  const int other = index == TEXTURE ? cap : ROW(u8, right, y)[rightX + index];
  return (int)abs(ROW(u8, left, y)[x] - other);
}

// Matches the pixels from (x0, y0) up to (x1, y1). Index 0 is the largest disparity. `costs` may be
// absent; a pixel without a match gets NO_COST there.
KERNEL matchBlocks(INPUT(left), INPUT(right), OUTPUT(disparity), OUTPUT(costs), int x0, int y0,
                   int x1, int y1, int minDisparity, int count, int radius, int cap,
                   int textureThreshold, int uniquenessRatio) {
  OPEN(left);
  OPEN(right);
  OPEN(disparity);
  OPEN(costs);
  SHARED int columns[RUN * PITCH];
  const int tileX = x0 + GROUP_X * THREADS, tileY = y0 + GROUP_Y * RUN;
  const int width = min(THREADS, x1 - tileX), height = min(RUN, y1 - tileY);
  const int ownRow = THREAD % RUN, ownColumn = THREAD / RUN * RUN;
  const int pixels = ownRow < height ? width - ownColumn : 0;
  const int maxDisparity = minDisparity + count - 1;
  Contest contests[RUN];

  for (int index = TEXTURE; index < count; index++) {
    for (int i = THREAD; i < width + 2 * radius && height > 0; i += THREADS) {
      const int x = min(max(tileX - radius + i, 0), left.cols - 1);
      const int rightX = min(max(tileX - radius + i - maxDisparity, 0), left.cols - count);
      int sum = 0;
      for (int y = tileY - radius; y < tileY + radius; y++) {
        sum += differenceAt(left, right, x, rightX, y, index, cap);
      }
      for (int row = 0; row < height; row++) {
        sum += differenceAt(left, right, x, rightX, tileY + row + radius, index, cap);
        columns[row * PITCH + i] = sum;
        sum -= differenceAt(left, right, x, rightX, tileY + row - radius, index, cap);
      }
    }
    BARRIER();
    if (pixels > 0) {
      IN_SHARED const int* const own = columns + ownRow * PITCH + ownColumn;
      int sum = 0;
      for (int i = 0; i < 2 * radius; i++) sum += own[i];
#pragma unroll
      for (int i = 0; i < RUN; i++) {
        if (i >= pixels) continue;
        sum += own[i + 2 * radius];
        contests[i] = entered(contests[i], index, sum);
        sum -= own[i];
      }
    }
    BARRIER();
  }

#pragma unroll
  for (int i = 0; i < RUN; i++) {
    if (i >= pixels) continue;
    const Contest contest = contests[i];
    const int x = tileX + ownColumn + i, y = tileY + ownRow;
    const bool isMatched =
        contest.texture >= textureThreshold && isUnique(contest, uniquenessRatio);
    const int value = isMatched ? refined(contest, maxDisparity) : (minDisparity - 1) * 16;
    ROW(i16, disparity, y)[x] = (i16)value;
    if (costs.rows) ROW(i32, costs, y)[x] = isMatched ? contest.best : NO_COST;
  }
}
