// An image and the colour to put on it. All that is drawn goes through here, whatever the type.
#pragma once

#include "imgproc/drawing/shapes.h"
#include "runtime/call.h"
#include "runtime/simd.h"

namespace cv::drawing {

// A colour in an image's type, repeated until it ends where a vector does.
inline Scratch<u8> patternOf(const InOut& image, Numbers colour) {
  require(colour.size() == static_cast<size_t>(image.channels), "a value per channel is needed");
  Scratch<u8> pattern(image.pixelBytes() * hn::Lanes(Tag<u8>()));
  withAnyDepth(image.depth, [&]<class T>() {
    T* const values = reinterpret_cast<T*>(pattern.data());
    for (size_t c = 0; c < colour.size(); c++) values[c] = saturate<T>(colour[c]);
  });
  for (size_t done = image.pixelBytes(); done < pattern.size(); done *= 2) {
    std::memcpy(pattern.data() + done, pattern.data(), done);
  }
  return pattern;
}

// Loops take it by value: no pixel can then alias its fields, so they stay in registers.
class Canvas {
 public:
  Canvas(const InOut& image, const Scratch<u8>& pattern)
      : rows(image.rows),
        cols(image.cols),
        image_(image),
        pixelBytes_(image.pixelBytes()),
        pattern_(pattern.data()) {
    withAnyDepth(image.depth, [&]<class T>() { blendWide_ = blendValues<T>; });
  }

  // Paints a span, which lies inside the image.
  HWY_INLINE void fill(int y, Span span) const {
    if (span.empty()) return;
    const Tag<u8> d;
    const size_t period = pixelBytes_ * hn::Lanes(d);
    u8* const to = at(span.first, y);
    size_t phase = 0;
    const size_t bytes = (span.last - span.first + 1) * pixelBytes_;
    forEachVector(d, bytes, [&](size_t i, auto lanes) CV_INLINE {
      lanes.store(hn::Load(d, pattern_ + phase), to + i);
      phase += hn::Lanes(d);
      if (phase == period) phase = 0;
    });
  }

  // Paints a pixel, which lies inside the image.
  HWY_INLINE void put(int x, int y) const {
    if (pixelBytes_ == 1) *at(x, y) = pattern_[0];
    else if (pixelBytes_ == 3) std::memcpy(at(x, y), pattern_, 3);
    else if (pixelBytes_ == 4) std::memcpy(at(x, y), pattern_, 4);
    else std::memcpy(at(x, y), pattern_, pixelBytes_);
  }

  // How much of a pixel is covered, from 0 to kCovered.
  using Coverage = u16;
  static constexpr Coverage kCovered = 256;
  static Coverage coverage(f64 share) {
    return static_cast<Coverage>(std::min(std::max(share, 0.0), 1.0) * kCovered + 0.5);
  }

  // Moves a pixel, which lies inside the image, towards the colour.
  HWY_INLINE void blend(int x, int y, Coverage covered) const {
    u8* const pixel = at(x, y);
    const int channels = image_.channels;
    if (image_.depth != Depth::U8) return blendWide_(pixel, pattern_, channels, covered);
    const auto mix = [&](int c) CV_INLINE {
      pixel[c] += ((pattern_[c] - pixel[c]) * covered + kCovered / 2) >> 8;
    };
    if (channels == 3) unrolled<3>(mix);
    else
      for (int c = 0; c < channels; c++) mix(c);
  }

  const int rows;
  const int cols;

 private:
  template <class T>
  static void blendValues(u8* pixel, const u8* colour, int channels, Coverage covered) {
    if (covered == 0) return;
    const f64 share = static_cast<f64>(covered) / kCovered;
    for (int c = 0; c < channels; c++) {
      T& value = reinterpret_cast<T*>(pixel)[c];
      const T ink = reinterpret_cast<const T*>(colour)[c];
      value = covered == kCovered ? ink : saturate<T>(value + (f64(ink) - value) * share);
    }
  }

  u8* at(int x, int y) const { return image_.row<u8>(y) + x * pixelBytes_; }

  const InOut image_;
  const size_t pixelBytes_;
  const u8* const pattern_;
  decltype(&blendValues<u8>) blendWide_ = nullptr;
};

}  // namespace cv::drawing
