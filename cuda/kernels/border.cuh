// Which pixel stands in for one outside the image.
#pragma once

// OpenCV's BORDER_* values.
enum {
  kBorderConstant,
  kBorderReplicate,
  kBorderReflect,
  kBorderWrap,
  kBorderReflect101,
  kBorderTransparent
};

// Maps any position into [0, length), or to -1 where the border is not made of the image's pixels.
// `length` must be positive.
FUNCTION int borderIndex(i64 position, int length, int border) {
  if (position >= 0 && position < length) return (int)position;
  if (border == kBorderConstant || border == kBorderTransparent) return -1;
  if (border == kBorderReplicate || length == 1) return position < 0 ? 0 : length - 1;
  const int repeatsEdge = border == kBorderReflect;
  const i64 period = border == kBorderWrap ? length : 2 * ((i64)length - 1 + repeatsEdge);
  i64 phase = position % period;
  if (phase < 0) phase += period;
  return (int)(phase < length ? phase : period - phase - repeatsEdge);
}
