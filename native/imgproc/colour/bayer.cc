// Demosaicing: each colour that a pixel lacks is the mean of its nearest neighbours of that colour.
#include "imgproc/channels/full_scale.h"
#include "imgproc/channels/grey.h"
#include "runtime/kernel.h"

namespace cv::colour {
namespace {

// (a + b + c + d + 2) / 4, without wider lanes. Rounding each pair up can only add one too many.
template <class V>
HWY_INLINE V meanOfFour(V a, V b, V c, V d) {
  const V first = hn::AverageRound(a, b);
  const V second = hn::AverageRound(c, d);
  const V excess = hn::And(hn::Or(hn::Xor(a, b), hn::Xor(c, d)), hn::Xor(first, second));
  return hn::Sub(hn::AverageRound(first, second), hn::And(excess, hn::Set(hn::DFromV<V>(), 1)));
}

struct Mosaic {
  Input src;
  // Where in the top-left 2×2 pixels the colour of the result's first channel lies.
  int firstX;
  int firstY;
  bool followsEdges;
};

// Writes all of row `y`, which is not the first or last, but the pixels at its ends.
template <class T, int kChannels>
void demosaicRow(const Mosaic& mosaic, int y, u8* result) {
  const Tag<T> d;
  const T* const above = mosaic.src.row<T>(y - 1);
  const T* const here = mosaic.src.row<T>(y);
  const T* const below = mosaic.src.row<T>(y + 1);
  T* const to = reinterpret_cast<T*>(result) + kChannels;
  const bool holdsFirst = y % 2 == mosaic.firstY;
  const bool followsEdges = mosaic.followsEdges;
  // Lane 0 is column 1.
  const T greenColumn = holdsFirst ? 1 - mosaic.firstX : mosaic.firstX;
  const auto isGreen = hn::Eq(hn::And(hn::Iota(d, 1), hn::Set(d, 1)), hn::Set(d, greenColumn));
  forEachVector(d, mosaic.src.cols - 2, [&](size_t x, auto lanes) CV_INLINE {
    const auto at = [&](const T* row, int column)
                        CV_INLINE { return lanes.load(d, row + x + column); };
    const auto left = at(here, 0);
    const auto centre = at(here, 1);
    const auto right = at(here, 2);
    const auto up = at(above, 1);
    const auto down = at(below, 1);
    const auto across = hn::AverageRound(left, right);
    const auto along = hn::AverageRound(up, down);
    const auto corners = meanOfFour(at(above, 0), at(above, 2), at(below, 0), at(below, 2));
    const auto green =
        followsEdges
            ? hn::IfThenElse(hn::Gt(hn::AbsDiff(left, right), hn::AbsDiff(up, down)), along, across)
            : meanOfFour(left, right, up, down);
    hn::Vec<Tag<T>> out[kChannels];
    out[0] = hn::IfThenElse(isGreen, across, centre);
    out[1] = hn::IfThenElse(isGreen, centre, green);
    out[2] = hn::IfThenElse(isGreen, along, corners);
    if constexpr (kChannels == 4) out[3] = hn::Set(d, kFullScale<T>);
    if (!holdsFirst) std::swap(out[0], out[2]);
    lanes.storePixels(out, to + x * kChannels);
  });
}

// The outermost rows and columns repeat their neighbours. For a grey `dst`, blue is the first
// colour.
void demosaic(Input src, Output dst, int firstX, int firstY, bool followsEdges) {
  require(src.channels == 1 && src.rows >= 3 && src.cols >= 3,
          "src must be one channel of 3×3 or more");
  require(sameSize(src, dst) && src.depth == dst.depth, "the sizes or depths differ");
  const Mosaic mosaic{src, firstX & 1, firstY & 1, followsEdges};
  const bool isGrey = dst.channels == 1;
  decltype(&demosaicRow<u8, 3>) interpolate = nullptr;
  withDepth<u8, u16>(src.depth, [&]<class T>() {
    withConstant<3, 4>(isGrey ? 3 : dst.channels,
                       [&]<int kChannels>() { interpolate = demosaicRow<T, kChannels>; });
  });
  const auto toGrey = src.depth == Depth::U8 ? grey::fromBytes<3> : grey::fromWide<u16, 3>;
  const size_t pixelBytes = dst.pixelBytes();
  parallelFor(src.rows, 6.0 * src.rowBytes(), [&](int begin, int end) {
    const Scratch<u8> colours(isGrey ? u64{3} * src.rowBytes() : 0, 0);
    for (int y = begin; y < end; y++) {
      u8* const row = dst.row<u8>(y);
      interpolate(mosaic, std::clamp(y, 1, src.rows - 2), isGrey ? colours.data() : row);
      if (isGrey) toGrey(colours.data(), row, src.cols, 0);
      u8* const last = row + dst.rowBytes() - pixelBytes;
      std::memcpy(row, row + pixelBytes, pixelBytes);
      std::memcpy(last, last - pixelBytes, pixelBytes);
    }
  });
}

CV_KERNEL(demosaic);

}  // namespace
}  // namespace cv::colour
