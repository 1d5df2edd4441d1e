// Interpolation at a list of places that lie wholly inside an image.
#pragma once

#include "imgproc/interpolation.h"
#include "imgproc/warp/positions.h"

namespace cv {

// A sample's fractions are packed as x + (y << kFractionShift), each in subpixels.
constexpr int kFractionShift = 10;

// The lists are read this far past their count, so the offsets there must be inside too.
constexpr size_t kListSlack = 64;

struct Samples {
  const u8* image;
  size_t step;
  int channels;
  size_t pixelBytes;
  const u32* offsets;  // of each sample's top-left tap, in bytes from `image`
  const u16* fractions;
  size_t count;  // at most Span::kLongest
};

// Bytes that a Blend may read past a sample's last tap.
constexpr size_t kBlendOverread = 32;

// Writes one pixel for each sample to `to`, which needs the slack of a Scratch.
using Blend = void (*)(Samples samples, u8* to);

// The function for `taps` × `taps` neighbours: 1, 2, 4 or 8.
Blend blendFor(const Input& image, int taps);

// A Blend for one tap that reads nothing past the pixels or the lists.
Blend copyFor(size_t pixelBytes);

}  // namespace cv
