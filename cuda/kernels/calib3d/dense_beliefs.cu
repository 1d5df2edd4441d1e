// Belief propagation in which every node keeps every disparity: Felzenszwalb and Huttenlocher,
// "Efficient belief propagation for early vision", 2006. A team's lanes run over disparities.
// Each launch works on the rows from `top` up to `bottom` of a level that is `cols` wide.
#include "calib3d/nodes.cuh"

#define PLANES 5

// The sum of the caller's own costs. NaN counts as the highest, and sums stay finite.
FUNCTION f32 givenCost(Matrix costs, bool areFloats, Cover cover, int disparity, int count) {
  f32 sum = 0;
  for (int y = cover.top; y < cover.bottom; y++) {
    for (int x = cover.left; x < cover.right; x++) {
      const int i = x * count + disparity;
      const f32 cost = areFloats ? ROW(f32, costs, y)[i] : ROW(i16, costs, y)[i];
      sum += fmax(cost < 1e20f ? cost : 1e20f, -1e20f);
    }
  }
  return sum;
}

// Gives nodes their data costs, from `costs` or else the images, and their parents' messages.
KERNEL startDense(INPUT(left), INPUT(right), INPUT(costs), INPUT(parents), OUTPUT(nodes), int level,
                  int top, int bottom, int cols, int count, int lanes, int areFloats, f32 limit,
                  f32 gain, f32 cap) {
  OPEN(left);
  OPEN(right);
  OPEN(costs);
  OPEN(parents);
  OPEN(nodes);
  SHARED f32 room[THREADS];
  SHARED f32 allSums[TEAM_ROOM * THREADS];
  IN_SHARED f32* const sums = allSums + TEAM(lanes) * lanes * TEAM_ROOM;
  const int x = GLOBAL_TEAM(lanes), y = top + GROUP_Y;
  const int end = x < cols && y < bottom ? count : 0;
  const Cover cover = costs.rows
                          ? coverOf(level, x, y, costs.rows, costs.cols * costs.channels / count)
                          : coverOf(level, x, y, left.rows, left.cols);
  f32 least = INFINITE;
  for (int d = LANE(lanes); d < end; d += lanes) {
    sums[d] = costs.rows ? givenCost(costs, areFloats, cover, d, count)
                         : imageCost(left, right, cover, d, limit, 0);
    least = fmin(least, sums[d]);
  }
  least = leastOfTeam(room, least, lanes);
  for (int d = LANE(lanes); d < end; d += lanes) {
    GLOBAL T* const node = nodeAt(nodes, x, y, PLANES * count);
    node[kData * count + d] = SATURATE(T, dataTerm(sums[d], least, gain, cap));
    for (int i = d; i < SIDES * count; i += count) {
      node[i] = parents.rows ? nodeAt(parents, x / 2, y / 2, PLANES * count)[i] : 0;
    }
  }
}

// The least of a total and those `distance` away, which cost `penalty` more.
FUNCTION f32 lowered(IN_SHARED const f32* totals, int d, int count, int distance, f32 penalty) {
  const f32 before = d >= distance ? totals[d - distance] : INFINITE;
  const f32 after = d + distance < count ? totals[d + distance] : INFINITE;
  return fmin(totals[d], fmin(before, after) + penalty);
}

// A message is the lower envelope of the totals under the truncated linear penalty. Any distance is
// a sum of powers of two, and only those that cost less than the cap matter.
KERNEL sendDense(OUTPUT(nodes), int top, int bottom, int sweep, int rows, int cols, int count,
                 int lanes, f32 jump, f32 cap) {
  OPEN(nodes);
  SHARED f32 room[THREADS];
  SHARED f32 allTotals[2 * TEAM_ROOM * THREADS];
  IN_SHARED f32* const totals = allTotals + TEAM(lanes) * lanes * TEAM_ROOM;
  const Message message = messageOf(lanes, top, bottom, sweep, rows, cols);
  const int end = message.exists ? count : 0;
  const int across = (message.side & 2) ^ 2, opposite = message.side ^ 1;

  f32 least = INFINITE;
  for (int d = LANE(lanes); d < end; d += lanes) {
    GLOBAL const T* const at = nodeAt(nodes, message.x, message.y, PLANES * count) + d;
    totals[d] = (f32)at[across * count] + at[(across + 1) * count] + at[kData * count] +
                at[opposite * count];
    least = fmin(least, totals[d]);
  }
  least = leastOfTeam(room, least, lanes);

  int from = 0;
  for (int distance = 2; distance < count && distance * jump < cap; distance *= 2) {
    const int to = TEAM_ROOM * THREADS - from;
    for (int d = LANE(lanes); d < end; d += lanes) {
      totals[to + d] = lowered(totals + from, d, count, distance, distance * jump);
    }
    from = to;
    BARRIER();
  }
  for (int d = LANE(lanes); d < end; d += lanes) {
    GLOBAL T* const neighbour = nodeAt(nodes, message.toX, message.toY, PLANES * count);
    neighbour[opposite * count + d] =
        (T)fmin(lowered(totals + from, d, count, 1, jump) - least, cap);
  }
}

// Of equal beliefs, the smallest disparity wins.
KERNEL decideDense(INPUT(nodes), OUTPUT(disparity), int top, int bottom, int count, int lanes) {
  OPEN(nodes);
  OPEN(disparity);
  SHARED f32 room[THREADS];
  const int x = GLOBAL_TEAM(lanes), y = top + GROUP_Y;
  const int end = x < disparity.cols && y < bottom ? count : 0;
  f32 own = INFINITE, best = 0;
  for (int d = LANE(lanes); d < end; d += lanes) {
    GLOBAL const T* const node = nodeAt(nodes, x, y, PLANES * count);
    f32 belief = 0;
    for (int plane = 0; plane < PLANES; plane++) belief += node[plane * count + d];
    if (belief < own) best = d;
    own = fmin(own, belief);
  }
  const f32 least = leastOfTeam(room, own, lanes);
  best = leastOfTeam(room, own == least ? best : INFINITE, lanes);
  if (end > 0 && LANE(lanes) == 0) ROW(i16, disparity, y)[x] = (i16)best;
}
