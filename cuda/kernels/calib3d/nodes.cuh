// What both kinds of belief propagation share: how a level's nodes lie, and their data costs.
//
// Nodes hold values of type T. Sums of 16-bit ones are exact as floats, so all arithmetic is in
// floats, and in the host's order.
#pragma once

#include "calib3d/team.cuh"

// What a node holds for each of its disparities. The first four also name the sides.
enum { kFromLeft, kFromRight, kFromAbove, kFromBelow, kData, kDisparity };
#define SIDES 4

// A lane takes up to SHARE of a node's disparities. A team's values lie one further apart in shared
// memory, which keeps the teams of a warp in different banks.
#define SHARE 8
#define TEAM_ROOM (SHARE + 1)

// A level is a ring of rows, each of nodes that have `size` values.
FUNCTION GLOBAL T* nodeAt(Matrix level, int x, int y, int size) {
  return ROW(T, level, y % level.rows) + (i64)x * size;
}

// The message that a team sends in a sweep, in which the nodes on one colour of a chessboard send.
typedef struct {
  int x, y, side;
  int toX, toY;
  bool exists;
} Message;

FUNCTION Message messageOf(int lanes, int top, int bottom, int sweep, int rows, int cols) {
  Message message;
  message.y = top + GROUP_Y;
  message.x = GLOBAL_TEAM(lanes) / SIDES * 2 + ((message.y + sweep) & 1);
  message.side = GLOBAL_TEAM(lanes) % SIDES;
  message.toX = message.x + (message.side == kFromRight) - (message.side == kFromLeft);
  message.toY = message.y + (message.side == kFromBelow) - (message.side == kFromAbove);
  message.exists = message.y < bottom && message.x < cols && message.toX >= 0 &&
                   message.toX < cols && message.toY >= 0 && message.toY < rows;
  return message;
}

// The pixels that a node covers.
typedef struct {
  int left, top, right, bottom;
} Cover;

FUNCTION Cover coverOf(int level, int x, int y, int rows, int cols) {
  const Cover cover = {x << level, y << level, min((x + 1) << level, cols),
                       min((y + 1) << level, rows)};
  return cover;
}

FUNCTION f32 weighed(u8 a, u8 b, f32 weight) { return fabs(a * weight - b * weight); }

// The sum of min(|left − right|, limit), with colour channels weighed as in luma. A disparity that
// leaves the right image, or is below `minDisparity`, costs `limit`.
FUNCTION f32 imageCost(Matrix left, Matrix right, Cover cover, int disparity, f32 limit,
                       int minDisparity) {
  if (disparity < minDisparity) {
    return limit * (f32)((cover.bottom - cover.top) * (cover.right - cover.left));
  }
  f32 sum = 0;
  for (int y = cover.top; y < cover.bottom; y++) {
    for (int x = cover.left; x < cover.right; x++) {
      f32 cost = limit;
      if (x >= disparity) {
        GLOBAL const u8* const a = ROW(u8, left, y) + x * left.channels;
        GLOBAL const u8* const b = ROW(u8, right, y) + (x - disparity) * left.channels;
        cost = left.channels == 1 ? weighed(a[0], b[0], 1)
                                  : weighed(a[0], b[0], 0.114f) + weighed(a[1], b[1], 0.587f) +
                                        weighed(a[2], b[2], 0.299f);
      }
      sum += fmin(cost, limit);
    }
  }
  return sum;
}

// A disparity that costs five caps more than the best can never matter.
FUNCTION f32 dataTerm(f32 cost, f32 least, f32 gain, f32 cap) {
  return fmin((cost - least) * gain, 5 * cap);
}
