// Samples whose taps all lie inside the source are blended where they are. For those at an edge,
// the border rule first builds their taps into a small image, which the same function then blends.
#include <hwy/cache_control.h>

#include "imgproc/warp/blend.h"
#include "imgproc/warp/sampler.h"
#include "runtime/blocks.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

// What is the same for every span of a call.
struct Sampling {
  Input src;
  int taps;
  int bits;
  Border border;
  Blend blend;
  Blend copy;
  Scratch<u8> borderPixels;  // a span of the border's value
};

// The address may lie outside the image: a hint never faults.
HWY_INLINE void prefetch(const u8* base, size_t offset) {
  hwy::Prefetch(reinterpret_cast<const u8*>(reinterpret_cast<uintptr_t>(base) + offset));
}

enum Place : u8 {
  kInside,
  kEdge,
  kBeyond,  // the border's value, or transparent
};

// The working memory of one thread.
class SpanSampler {
 public:
  explicit SpanSampler(const Sampling& sampling)
      : sampling_(sampling),
        src_(sampling.src),
        pixelBytes_(src_.pixelBytes()),
        pixels_(pixelBytes_ * Span::kLongest) {}

  void sample(const PositionSource& source, Span span, u8* to) {
    source.locate(span, sampling_.bits, positions_);
    const bool allInside = address(span.count);
    prefetchAhead(span.count);
    if (allInside) {
      blendInside(0, span.count);
    } else {
      classify(span.count);
      blendMixed(span.count, to);
    }
    std::memcpy(to, pixels_.data(), span.count * pixelBytes_);
  }

 private:
  static constexpr int kBatch = 32;

  static constexpr Tag<i32> d{};
  static constexpr Tag<u32> du{};

  // Taps to the left of, or above, the pixel that holds a position.
  int margin() const { return (sampling_.taps - 1) / 2; }

  static auto below(auto value, i64 limit) {
    return hn::Lt(value, hn::Set(du, std::max<i64>(limit, 0)));
  }

  // The column or row of the first tap of the positions at `from`. Negative ones wrap around.
  static auto firstTaps(const i32* from, int bits, int margin) {
    return hn::BitCast(du,
                       hn::Sub(hn::ShiftRightSame(hn::Load(d, from), bits), hn::Set(d, margin)));
  }

  // Whether all the taps from these on, and what a Blend reads past them, lie inside the source.
  auto insideTest() const {
    const int taps = sampling_.taps;
    const i64 reach =
        (taps - 1) * static_cast<i64>(src_.step) + taps * pixelBytes_ + kBlendOverread;
    const i64 offsets = static_cast<i64>(src_.extent()) - reach + 1;
    return [offsets, cols = src_.cols - taps + 1, rows = src_.rows - taps + 1](
               auto left, auto top, auto offset) CV_INLINE {
      return hn::And(hn::And(below(left, cols), below(top, rows)), below(offset, offsets));
    };
  }

  // Finds offsets and fractions, and returns whether every sample is inside.
  bool address(int count) {
    const int bits = sampling_.bits;
    const int before = margin();
    const auto step = hn::Set(du, src_.step);
    const auto pixelBytes = hn::Set(du, pixelBytes_);
    const auto subpixel = hn::Set(d, (1 << bits) - 1);
    const hn::Rebind<u16, Tag<i32>> d16;
    // Lanes past the count repeat the last sample, so that they decide nothing.
    for (int i = count; i % hn::Lanes(d) != 0; i++) {
      positions_.x[i] = positions_.x[count - 1];
      positions_.y[i] = positions_.y[count - 1];
    }
    auto mostLeft = hn::Zero(du);
    auto mostTop = hn::Zero(du);
    auto mostOffset = hn::Zero(du);
    for (int i = 0; i < count; i += hn::Lanes(d)) {
      const auto left = firstTaps(positions_.x + i, bits, before);
      const auto top = firstTaps(positions_.y + i, bits, before);
      const auto x = hn::And(hn::Load(d, positions_.x + i), subpixel);
      const auto y = hn::And(hn::Load(d, positions_.y + i), subpixel);
      const auto offset = hn::MulAdd(top, step, hn::Mul(left, pixelBytes));
      mostLeft = hn::Max(mostLeft, left);
      mostTop = hn::Max(mostTop, top);
      mostOffset = hn::Max(mostOffset, offset);
      hn::Store(offset, du, offsets_ + i);
      hn::Store(hn::DemoteTo(d16, hn::Or(x, hn::ShiftLeft<kFractionShift>(y))), d16,
                fractions_ + i);
    }
    return hn::AllTrue(du, insideTest()(mostLeft, mostTop, mostOffset));
  }

  // The processor cannot foresee a slanted walk through the source, and waiting for it would take
  // half the time. The spans to come will go on moving as this one moved from the last.
  void prefetchAhead(int count) {
    if constexpr (HWY_ARCH_WASM) return;
    constexpr int kSpansAhead = 4;
    constexpr int kSamplesApart = 4;
    const auto ahead = [&](i32 now, i32& before) {
      return static_cast<u32>((i64{now} - std::exchange(before, now)) * kSpansAhead >>
                              sampling_.bits);
    };
    const u32 shift = ahead(positions_.y[count / 2], lastY_) * src_.step +
                      ahead(positions_.x[count / 2], lastX_) * pixelBytes_;
    for (int i = 0; i < count; i += kSamplesApart) prefetch(src_.data, offsets_[i] + shift);
  }

  // Finds each sample's Place, and points those that are not inside at the first pixel.
  void classify(int count) {
    const int bits = sampling_.bits;
    const int before = margin();
    const auto inside = insideTest();
    const Border border = sampling_.border;
    const bool extends = border != Border::Constant && border != Border::Transparent;
    // A constant border is blended with the image for as long as one tap is in it.
    const int spread = border == Border::Constant ? sampling_.taps - 1 : 0;
    const int after = border == Border::Constant ? sampling_.taps / 2 : 0;
    const auto near = [&](const i32* from, i64 length) CV_INLINE {
      return below(firstTaps(from, bits, -after), length + spread);
    };
    const i64 cols = src_.cols;
    const i64 rows = src_.rows;
    const hn::Rebind<u8, Tag<i32>> d8;
    for (int i = 0; i < count; i += hn::Lanes(d)) {
      const auto offset = hn::Load(du, offsets_ + i);
      const auto outside = hn::Not(inside(firstTaps(positions_.x + i, bits, before),
                                          firstTaps(positions_.y + i, bits, before), offset));
      const auto touches = hn::And(near(positions_.x + i, cols), near(positions_.y + i, rows));
      const auto place =
          hn::IfThenElse(touches, hn::Set(du, kEdge), hn::Set(du, extends ? kEdge : kBeyond));
      hn::Store(hn::TruncateTo(d8, hn::IfThenElseZero(outside, place)), d8, places_ + i);
      hn::Store(hn::IfThenZeroElse(outside, offset), du, offsets_ + i);
    }
  }

  // The end of the run of samples that share the Place of `begin`.
  int endOfRun(int begin, int count) const {
    const Tag<u8> d8;
    const auto place = hn::Set(d8, places_[begin]);
    for (int i = begin; i < count; i += hn::Lanes(d8)) {
      const intptr_t other = hn::FindFirstTrue(d8, hn::Ne(hn::LoadU(d8, places_ + i), place));
      if (other >= 0) return std::min<int>(i + other, count);
    }
    return count;
  }

  u8* pixel(int i) const { return &pixels_[i * pixelBytes_]; }

  void blendInside(int begin, int end) const {
    const size_t count = end - begin;
    sampling_.blend({src_.data, src_.step, src_.channels, pixelBytes_, offsets_ + begin,
                     fractions_ + begin, count},
                    pixel(begin));
  }

  void blendMixed(int count, const u8* old) {
    int ends[Span::kLongest];
    int runs = 0;
    int firstInside = count;
    int endInside = 0;
    for (int begin = 0; begin < count; begin = ends[runs++]) {
      ends[runs] = endOfRun(begin, count);
      if (places_[begin] != kInside) continue;
      firstInside = std::min(firstInside, begin);
      endInside = ends[runs];
    }
    if (firstInside < endInside) blendInside(firstInside, endInside);
    const u8* const beyond =
        sampling_.border == Border::Transparent ? old : sampling_.borderPixels.data();
    for (int run = 0, begin = 0; run < runs; begin = ends[run++]) {
      if (places_[begin] == kBeyond) {
        std::memcpy(pixel(begin), beyond + begin * pixelBytes_, (ends[run] - begin) * pixelBytes_);
      } else if (places_[begin] == kEdge) {
        for (int i = begin; i < ends[run]; i += kBatch)
          blendEdge(i, std::min(kBatch, ends[run] - i));
      }
    }
  }

  // The row or column of each tap of `count` positions, or -1 for the border's value.
  void resolve(const i32* positions, int count, int length, i32* indices) const {
    const int taps = sampling_.taps;
    Border border = sampling_.border;
    if (border == Border::Transparent) border = taps > 2 ? Border::Reflect101 : Border::Replicate;
    for (int i = 0; i < count; i++) {
      const int first = (positions[i] >> sampling_.bits) - margin();
      for (int k = 0; k < taps; k++) *indices++ = borderIndex(first + k, length, border);
    }
  }

  // The samples' taps stand side by side in an image of `taps` rows, which the result follows.
  void blendEdge(int begin, int count) {
    const int taps = sampling_.taps;
    const size_t patchBytes = taps * pixelBytes_;
    const size_t step = kBatch * patchBytes;
    if (!patches_.data()) patches_ = Scratch<u8>(u64{step} * (taps + 1));
    i32 columns[kBatch * kMaxTaps];
    i32 rows[kBatch * kMaxTaps];
    u32 offsets[kBatch * kMaxTaps];
    resolve(positions_.x + begin, count, src_.cols, columns);
    resolve(positions_.y + begin, count, src_.rows, rows);
    Samples samples{src_.data, src_.step,          src_.channels,           pixelBytes_,
                    offsets,   fractions_ + begin, size_t{1} * count * taps};
    for (int y = 0; y < taps; y++) {
      int constant[kBatch * kMaxTaps];
      int constants = 0;
      for (int i = 0, tap = 0; i < count; i++) {
        const i32 row = rows[i * taps + y];
        for (int x = 0; x < taps; x++, tap++) {
          const bool missing = (row | columns[tap]) < 0;
          offsets[tap] = missing ? 0 : row * samples.step + columns[tap] * samples.pixelBytes;
          if (missing) constant[constants++] = tap;
        }
      }
      u8* const line = &patches_[y * step];
      sampling_.copy(samples, line);
      for (int i = 0; i < constants; i++) {
        std::memcpy(line + constant[i] * pixelBytes_, sampling_.borderPixels.data(), pixelBytes_);
      }
    }
    for (int i = 0; i < count; i++) offsets[i] = i * patchBytes;
    std::fill_n(offsets + count, kListSlack, 0);
    samples.image = patches_.data();
    samples.step = step;
    samples.count = count;
    u8* const blended = &patches_[taps * step];
    sampling_.blend(samples, blended);
    std::memcpy(pixel(begin), blended, count * pixelBytes_);
  }

  const Sampling& sampling_;
  const Input src_;
  const size_t pixelBytes_;
  Scratch<u8> pixels_;
  Scratch<u8> patches_;
  i32 lastX_ = 0;
  i32 lastY_ = 0;
  Positions positions_;
  alignas(64) u32 offsets_[Span::kLongest + kListSlack] = {};
  alignas(64) u16 fractions_[Span::kLongest + kListSlack] = {};
  alignas(64) u8 places_[Span::kLongest + kMaxVectorBytes] = {};
};

int tapsOf(Interpolation method) {
  using enum Interpolation;
  return method == Nearest ? 1 : method == Cubic ? 4 : method == Lanczos4 ? 8 : 2;
}

}  // namespace

void sample(const Input& src, const Output& dst, const PositionSource& source, Interpolation method,
            Border border, Numbers borderValue) {
  require(sameType(src, dst) && !src.empty() && !dst.empty(), "src and dst must match");
  require(borderValue.size() == static_cast<size_t>(src.channels), "borderValue must match src");
  require(u64{src.extent()} < 0xFFFFFFFF, "src must be under 4 GiB");
  const int taps = tapsOf(method);
  const size_t longest = std::min(dst.cols, Span::kLongest);
  const Sampling sampling{src,
                          taps,
                          taps == 1 ? 0 : kSubpixelBits,
                          border,
                          blendFor(src, taps),
                          copyFor(src.pixelBytes()),
                          Scratch<u8>(longest * src.pixelBytes())};
  fillPixels(sampling.borderPixels.data(), longest, borderValue, src.depth);
  // Tiles keep the part of the source that a rotation reads in the cache.
  constexpr int kTileRows = 128;
  const f64 work = dst.cols * (24.0 + 2 * taps * taps * src.pixelBytes());
  parallelFor(dst.rows, work, [&](int begin, int end) {
    SpanSampler sampler(sampling);
    for (int top = begin, rows; top < end; top += rows) {
      rows = std::min(kTileRows, end - top);
      for (int x = 0, count; x < dst.cols; x += count) {
        count = std::min(Span::kLongest, dst.cols - x);
        for (int y = top; y < top + rows; y++) {
          u8* const to = dst.row<u8>(y) + x * dst.pixelBytes();
          for (size_t i = 0; i < count * dst.pixelBytes(); i += kMaxVectorBytes)
            prefetch(to, 2 * dst.step + i);
          sampler.sample(source, {x, y, count}, to);
        }
      }
    }
  });
}

}  // namespace cv
