// Places in an image in fixed point, and the maps that hold them.
#pragma once

enum {
  kSubpixelBits = 5,  // interpolating warps place their samples to 1/32 of a pixel
  kSubpixels = 1 << kSubpixelBits,
  kFarthest = 1 << 30  // positions saturate here, outside any image that may be warped
};

typedef struct {
  int x, y;
} Position;

typedef struct {
  f32 x, y;
} MapPoint;

// Rounds a coordinate that is scaled already. A NaN is far outside.
#define FIXED_COORDINATE(value) \
  ((value) > -kFarthest ? min(SATURATE(i32, value), (int)kFarthest) : -kFarthest)

// Maps of floats are one of pairs, or one each for x and y.
FUNCTION MapPoint readMapPoint(Matrix first, Matrix second, int x, int y) {
  GLOBAL const f32* at = ROW(f32, first, y) + x * first.channels;
  const MapPoint point = {at[0], first.channels == 2 ? at[1] : ROW(f32, second, y)[x]};
  return point;
}

FUNCTION void writeMapPoint(Matrix first, Matrix second, int x, int y, MapPoint point) {
  GLOBAL f32* at = ROW(f32, first, y) + x * first.channels;
  at[0] = point.x;
  if (first.channels == 2) at[1] = point.y;
  else ROW(f32, second, y)[x] = point.y;
}

// What the maps hold at (x, y), with `bits` bits of fraction: 0 or kSubpixelBits. Fixed-point maps
// are pairs of whole pixels, with an optional second map of fractions, 32 × y + x.
FUNCTION Position readPosition(Matrix first, Matrix second, int isFixed, int x, int y, int bits) {
  Position position;
  if (isFixed) {
    GLOBAL const i16* whole = ROW(i16, first, y) + 2 * x;
    const int fractions = second.rows ? ROW(u16, second, y)[x] : 0;
    const int dropped = kSubpixelBits - bits, rounding = (1 << dropped) / 2;
    position.x = (whole[0] * kSubpixels + fractions % kSubpixels + rounding) >> dropped;
    position.y =
        (whole[1] * kSubpixels + fractions / kSubpixels % kSubpixels + rounding) >> dropped;
  } else {
    const MapPoint point = readMapPoint(first, second, x, y);
    position.x = FIXED_COORDINATE(point.x * (1 << bits));
    position.y = FIXED_COORDINATE(point.y * (1 << bits));
  }
  return position;
}

// Writes fixed-point maps. `position` has kSubpixelBits of fraction if there is a second, or none.
FUNCTION void writePosition(Matrix first, Matrix second, int x, int y, Position position) {
  const int bits = second.rows ? kSubpixelBits : 0, mask = kSubpixels - 1;
  GLOBAL i16* whole = ROW(i16, first, y) + 2 * x;
  whole[0] = SATURATE(i16, position.x >> bits);
  whole[1] = SATURATE(i16, position.y >> bits);
  if (second.rows) ROW(u16, second, y)[x] = (position.y & mask) * kSubpixels + (position.x & mask);
}
