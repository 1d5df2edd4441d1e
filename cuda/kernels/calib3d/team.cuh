// A team is a power of two of a group's threads, side by side, that work on one thing.
#pragma once

#define LANE(lanes) (THREAD & ((lanes) - 1))
#define TEAM(lanes) (THREAD / (lanes))
// Its number among all teams along x.
#define GLOBAL_TEAM(lanes) (GROUP_X * (THREADS / (lanes)) + TEAM(lanes))

// The least `value` of each team. The whole group calls it, with room for a value from each thread.
FUNCTION f32 leastOfTeam(IN_SHARED f32* room, f32 value, int lanes) {
  room[THREAD] = value;
  BARRIER();
  for (int stride = lanes / 2; stride > 0; stride /= 2) {
    if (LANE(lanes) < stride) room[THREAD] = fmin(room[THREAD], room[THREAD + stride]);
    BARRIER();
  }
  const f32 least = room[THREAD - LANE(lanes)];
  BARRIER();
  return least;
}
