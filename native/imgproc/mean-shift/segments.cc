// Groups the pixels whose mean-shift modes lie together, and gives each group its mean colour.
#include <array>

#include "imgproc/components/disjoint_sets.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

struct Mode {
  const u8* colour;
  const i32* position;
};

struct Gap {
  f64 colour = 0;
  f64 position = 0;
};

// The squared distances between two modes.
Gap gapBetween(Mode a, Mode b) {
  const auto square = [](auto value) { return value * value; };
  int colour = 0;
  for (int c = 0; c < 3; c++) colour += square(a.colour[c] - b.colour[c]);
  const f64 dx = f64(a.position[0]) - b.position[0];
  const f64 dy = f64(a.position[1]) - b.position[1];
  return {f64(colour), dx * dx + dy * dy};
}

// Calls `visit(a, b, gap)` once for each pair of pixels that touch, corners included. `gap()`
// measures it.
void forEachPair(const Output& colours, const Input& positions, auto&& visit) {
  const auto modeAt = [&](size_t x, int y) {
    return Mode{colours.row<u8>(y) + x * colours.channels, positions.row<i32>(y) + 2 * x};
  };
  const int cols = colours.cols;
  for (int y = 0; y < colours.rows; y++) {
    for (int x = 0; x < cols; x++) {
      const auto pairWith = [&](int otherX, int otherY) {
        visit(y * cols + x, otherY * cols + otherX,
              [&] { return gapBetween(modeAt(x, y), modeAt(otherX, otherY)); });
      };
      if (x > 0) pairWith(x - 1, y);
      if (y == 0) continue;
      if (x > 0) pairWith(x - 1, y - 1);
      pairWith(x, y - 1);
      if (x + 1 < cols) pairWith(x + 1, y - 1);
    }
  }
}

// Joins each segment of fewer than `minSize` pixels to the neighbours most like it.
DisjointSets::Numbering absorbSmall(const DisjointSets::Numbering& segments, const Output& colours,
                                    const Input& positions, u32 minSize) {
  std::vector<u32> sizes(segments.sets);
  for (u32 segment : segments.ofMember) sizes[segment]++;

  struct Contact {
    f32 gap;
    u32 a;
    u32 b;
  };
  std::vector<Contact> contacts;
  forEachPair(colours, positions, [&](u32 pixel, u32 other, auto gap) {
    const u32 a = segments.ofMember[pixel];
    const u32 b = segments.ofMember[other];
    if (a == b || std::min(sizes[a], sizes[b]) >= minSize) return;
    const auto [colour, position] = gap();
    contacts.push_back({f32(colour + position), a, b});
  });
  std::ranges::stable_sort(contacts, {}, &Contact::gap);

  DisjointSets merged(segments.sets);
  for (const Contact& contact : contacts) {
    const u32 a = merged.find(contact.a);
    const u32 b = merged.find(contact.b);
    if (a == b || std::min(sizes[a], sizes[b]) >= minSize) continue;
    sizes[merged.join(a, b)] = sizes[a] + sizes[b];
  }
  return std::move(merged).number();
}

void averageSegments(InOut colours, Input positions, int radius, int colourRadius, int minSize) {
  require(colours.depth == Depth::U8 && colours.channels >= 3 && positions.is<i32>(2) &&
              sameSize(colours, positions) && colours.total() <= INT32_MAX,
          "each pixel needs a colour and a position");
  DisjointSets pixels(colours.total());
  forEachPair(colours, positions, [&](u32 a, u32 b, auto gap) {
    if (pixels.find(a) == pixels.find(b)) return;
    const auto [colour, position] = gap();
    if (colour < f64(colourRadius) * colourRadius && position < f64(radius) * radius) {
      pixels.join(a, b);
    }
  });
  const DisjointSets::Numbering segments = std::move(pixels).number();
  const DisjointSets::Numbering merged = absorbSmall(segments, colours, positions, minSize);

  std::vector<std::array<u64, 4>> sums(merged.sets);  // the colours, then a count
  const auto forEachPixel = [&](auto visit) {
    const u32* segment = segments.ofMember.data();
    for (int y = 0; y < colours.rows; y++) {
      u8* colour = colours.row<u8>(y);
      for (int x = 0; x < colours.cols; x++, colour += colours.channels) {
        visit(colour, sums[merged.ofMember[*segment++]]);
      }
    }
  };
  forEachPixel([](const u8* colour, auto& sum) {
    for (int c = 0; c < 3; c++) sum[c] += colour[c];
    sum[3]++;
  });
  for (auto& sum : sums) {
    for (int c = 0; c < 3; c++) sum[c] = (sum[c] + sum[3] / 2) / sum[3];
  }
  forEachPixel([](u8* colour, const auto& mean) { std::copy_n(mean.data(), 3, colour); });
}

CV_KERNEL(averageSegments);

}  // namespace
}  // namespace cv
