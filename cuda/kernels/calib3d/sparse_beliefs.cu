// Belief propagation in which a node keeps `count` candidate disparities, the better half of its
// parent's: Yang, Wang and Ahuja, "A constant-space belief propagation algorithm for stereo
// matching", 2010. Each launch works on the rows from `top` up to `bottom` of a level.
#include "calib3d/nodes.cuh"

#define PLANES 6

// Fills in a candidate, with the messages of a parent's candidate if `offered` is not 0.
FUNCTION void adopt(GLOBAL T* candidate, int count, int disparity, f32 term,
                    GLOBAL const T* inherited, int offered) {
  candidate[kDisparity * count] = (T)disparity;
#if IS_FLOAT(T)
  candidate[kData * count] = term;
#else
  candidate[kData * count] = (T)(term + 0.5f);
#endif
  for (int side = 0; side < SIDES; side++) {
    candidate[side * count] = offered ? inherited[side * offered] : 0;
  }
}

// How many keys come before key `own`, counted no further than `most`. The first of equals leads.
FUNCTION int rankOf(IN_SHARED const u32* keys, int size, int own, int most) {
  int rank = 0;
  for (int i = 0; i < size && rank < most; i++) rank += keys[i] < keys[own] + (i < own);
  return rank;
}

// Starts the coarsest level with the cheapest of all disparities, over which a team's lanes run.
KERNEL searchCandidates(INPUT(left), INPUT(right), OUTPUT(nodes), int level, int top, int bottom,
                        int cols, int count, int ndisp, int lanes, int prefersMinima, f32 limit,
                        int minDisparity, f32 gain, f32 cap) {
  OPEN(left);
  OPEN(right);
  OPEN(nodes);
  SHARED f32 room[THREADS];
  SHARED f32 allCosts[TEAM_ROOM * THREADS];
  SHARED u32 allKeys[TEAM_ROOM * THREADS];
  SHARED u16 allRanks[TEAM_ROOM * THREADS];
  const int start = TEAM(lanes) * lanes * TEAM_ROOM;
  IN_SHARED f32* const costs = allCosts + start;
  IN_SHARED u32* const keys = allKeys + start;
  IN_SHARED u16* const ranks = allRanks + start;
  const int x = GLOBAL_TEAM(lanes), y = top + GROUP_Y;
  const int end = x < cols && y < bottom ? ndisp : 0;
  const Cover cover = coverOf(level, x, y, left.rows, left.cols);

  for (int d = LANE(lanes); d < end; d += lanes) {
    costs[d] = imageCost(left, right, cover, d, limit, minDisparity);
  }
  BARRIER();
  // Positive floats order as their bits do, and leave the top one free.
  for (int d = LANE(lanes); d < end; d += lanes) {
    const bool isMinimum =
        (d == 0 || costs[d] < costs[d - 1]) && (d + 1 == ndisp || costs[d] <= costs[d + 1]);
    keys[d] = BITS_OF_F32(costs[d]) | (prefersMinima && !isMinimum ? 0x80000000u : 0);
  }
  BARRIER();
  f32 least = INFINITE;
  for (int d = LANE(lanes); d < end; d += lanes) {
    ranks[d] = (u16)rankOf(keys, ndisp, d, count);
    if (ranks[d] < count) least = fmin(least, costs[d]);
  }
  least = leastOfTeam(room, least, lanes);
  for (int d = LANE(lanes); d < end; d += lanes) {
    if (ranks[d] >= count) continue;
    GLOBAL T* const candidate = nodeAt(nodes, x, y, PLANES * count) + ranks[d];
    adopt(candidate, count, d, dataTerm(costs[d], least, gain, cap), 0, 0);
  }
}

// Starts a finer level with those of each parent's `offered` candidates, one to a lane, that its
// messages and the node's own cost favour.
KERNEL inheritCandidates(INPUT(left), INPUT(right), INPUT(parents), OUTPUT(nodes), int level,
                         int top, int bottom, int cols, int count, int offered, int lanes,
                         f32 limit, int minDisparity, f32 gain, f32 cap) {
  OPEN(left);
  OPEN(right);
  OPEN(parents);
  OPEN(nodes);
  SHARED f32 room[THREADS];
  SHARED u32 keys[THREADS];
  const int x = GLOBAL_TEAM(lanes), y = top + GROUP_Y, k = LANE(lanes);
  const bool exists = x < cols && y < bottom && k < offered;
  GLOBAL const T* const offer = nodeAt(parents, x / 2, y / 2, PLANES * offered) + k;
  int disparity = 0;
  f32 cost = 0;
  if (exists) {
    disparity = (int)offer[kDisparity * offered];
    const Cover cover = coverOf(level, x, y, left.rows, left.cols);
    cost = imageCost(left, right, cover, disparity, limit, minDisparity);
    const f32 support = ((f32)offer[kFromLeft * offered] + offer[kFromRight * offered]) +
                        ((f32)offer[kFromAbove * offered] + offer[kFromBelow * offered]);
    // Scores that differ only in the lowest byte count as equal, as on the host.
    keys[THREAD] = BITS_OF_F32(cost * gain + support) & 0x7fffff00u;
  }
  BARRIER();
  const int rank = exists ? rankOf(keys + THREAD - k, offered, k, count) : count;
  const f32 least = leastOfTeam(room, rank < count ? cost : INFINITE, lanes);
  if (rank < count) {
    GLOBAL T* const candidate = nodeAt(nodes, x, y, PLANES * count) + rank;
    adopt(candidate, count, disparity, dataTerm(cost, least, gain, cap), offer, offered);
  }
}

// A lane totals one candidate of the sender, and then finds the message for one of the neighbour.
KERNEL sendSparse(OUTPUT(nodes), int top, int bottom, int sweep, int rows, int cols, int count,
                  int lanes, f32 jump, f32 cap) {
  OPEN(nodes);
  SHARED f32 totals[THREADS];
  SHARED f32 disparities[THREADS];
  const Message message = messageOf(lanes, top, bottom, sweep, rows, cols);
  const int k = LANE(lanes), side = message.side;
  const bool exists = message.exists && k < count;
  if (exists) {
    GLOBAL const T* const at = nodeAt(nodes, message.x, message.y, PLANES * count) + k;
    totals[THREAD] = ((f32)at[(side ^ 2) * count] + at[(side ^ 3) * count]) +
                     ((f32)at[(side ^ 1) * count] + at[kData * count]);
    disparities[THREAD] = at[kDisparity * count];
  }
  BARRIER();
  if (!exists) return;
  GLOBAL T* const theirs = nodeAt(nodes, message.toX, message.toY, PLANES * count) + k;
  const f32 target = theirs[kDisparity * count];
  f32 least = INFINITE, best = INFINITE;
  for (int i = THREAD - k; i < THREAD - k + count; i++) {
    least = fmin(least, totals[i]);
    best = fmin(best, totals[i] + fabs(disparities[i] - target) * jump);
  }
  theirs[(side ^ 1) * count] = (T)(fmin(best, least + cap) - least);
}

// Of equal beliefs, the candidate that ranked first wins.
KERNEL decideSparse(INPUT(nodes), OUTPUT(disparity), int top, int bottom, int count, int lanes) {
  OPEN(nodes);
  OPEN(disparity);
  SHARED f32 room[THREADS];
  const int x = GLOBAL_TEAM(lanes), y = top + GROUP_Y, k = LANE(lanes);
  const bool exists = x < disparity.cols && y < bottom && k < count;
  GLOBAL const T* const at = nodeAt(nodes, x, y, PLANES * count) + k;
  f32 belief = INFINITE;
  if (exists) {
    belief = at[kData * count];
    for (int side = 0; side < SIDES; side++) belief += at[side * count];
  }
  const f32 least = leastOfTeam(room, belief, lanes);
  const f32 first = leastOfTeam(room, belief == least ? k : INFINITE, lanes);
  if (exists && k == first) ROW(i16, disparity, y)[x] = (i16)at[kDisparity * count];
}
