#include <numeric>

#include "objdetect/hog/block_rows.h"
#include "runtime/border.h"
#include "runtime/vector_math.h"

namespace cv {
namespace {

constexpr size_t kLanes = hn::MaxLanes(Tag<f32>());
constexpr f64 kMaxExtent = 1 << 28;
using Vector = hn::Vec<Tag<f32>>;

int whole(f64 value, f64 least, f64 most) {
  require(value >= least && value <= most, "a setting is out of range");
  return static_cast<int>(value);
}

// Writes Σ weight × from[offset] over `taps`, for `length` values, which fill whole vectors.
void filter(const f32* from, const auto& taps, f32* to, size_t length) {
  const Tag<f32> d;
  const auto run = [&]<size_t N>(size_t i) CV_INLINE {
    Vector sums[N];
    unrolled<N>([&](size_t n) CV_INLINE { sums[n] = hn::Zero(d); });
    for (const auto& [offset, weight] : taps) {
      const Vector factor = hn::Set(d, weight);
      unrolled<N>([&](size_t n) CV_INLINE {
        sums[n] = hn::MulAdd(hn::LoadU(d, from + i + offset + n * kLanes), factor, sums[n]);
      });
    }
    unrolled<N>([&](size_t n) CV_INLINE { hn::Store(sums[n], d, to + i + n * kLanes); });
  };
  size_t i = 0;
  for (; i + 4 * kLanes <= length; i += 4 * kLanes) run.template operator()<4>(i);
  for (; i < length; i += kLanes) run.template operator()<1>(i);
}

}  // namespace

HogAxis HogAxis::from(Numbers numbers) {
  require(numbers.size() == 7, "an axis has seven numbers");
  const int window = whole(numbers[0], 1, 4096);
  const int block = whole(numbers[1], 1, window);
  const int blockStride = whole(numbers[2], 1, kMaxExtent);
  const int cell = whole(numbers[3], 1, block);
  const int stride = whole(numbers[4], 1, kMaxExtent);
  const int origin = whole(numbers[5], -kMaxExtent, kMaxExtent);
  const int windows = whole(numbers[6], 1, kMaxExtent / stride);
  const int spacing = std::gcd(blockStride, stride);
  return {block,
          block / cell,
          (window - block) / blockStride + 1,
          windows,
          origin,
          spacing,
          blockStride / spacing,
          stride / spacing};
}

HogSettings::HogSettings(const Input& image, Numbers across, Numbers down, Numbers histogram)
    : x(HogAxis::from(across)), y(HogAxis::from(down)) {
  require(image.depth == Depth::U8 && image.channels != 2 && !image.empty(), "no such image");
  require(image.rowBytes() < 1u << 31, "a row must be under 2 GiB");
  require(histogram.size() == 5, "a histogram has five settings");
  bins = whole(histogram[0], 1, 360);
  require(1.0 * x.cells * y.cells * bins <= kMaxExtent, "a block is too long");
  sigma = static_cast<f32>(histogram[1]);
  clip = static_cast<f32>(histogram[2]);
  gamma = histogram[3] != 0;
  isSigned = histogram[4] != 0;
}

BlockRows::BlockRows(const Input& image, const HogSettings& settings)
    : image_(image),
      settings_(settings),
      channels_(image.channels == 1 ? 1 : 3),
      columns_(settings.x.lines() + (settings.x.block - 1) / settings.x.spacing),
      length_(roundUp(std::min(settings.x.spacing, settings.x.block) * columns_, kLanes)),
      levelPitch_(roundUp(length_ + 2 * columns_, kLanes)),
      pitch_(roundUp<size_t>(settings.x.lines(), kLanes)),
      across_(tapsOf(settings.x, settings.sigma)),
      down_(tapsOf(settings.y, settings.sigma)),
      sources_(levelPitch_, 0),
      levels_(u64{3} * channels_ * levelPitch_),
      gradients_(u64{2} * length_),
      votes_(u64{1} * settings.y.block * settings.bins * length_),
      columnSums_(length_ + kLanes, 0),
      blocks_(u64{1} * settings.blockLength() * pitch_ + 2 * kLanes, 0) {
  for (int i = 0; i < 256; i++) levelOfByte_[i] = settings.gamma ? std::sqrt(f32(i)) : i;
  const HogAxis& axis = settings.x;
  i32* source = sources_.data();
  for (int phase = -1; phase <= std::min(axis.spacing, axis.block); phase++) {
    for (i64 i = 0; i < static_cast<i64>(columns_); i++) {
      const i64 x = axis.origin + i * axis.spacing + phase;
      *source++ = borderIndex(x, image.cols, Border::Reflect101) * image.channels;
    }
  }
}

// A Gaussian over the block, times a tent over each cell.
BlockRows::Taps BlockRows::tapsOf(const HogAxis& axis, f32 sigma) {
  Taps taps(axis.cells);
  for (int i = 0; i < axis.block; i++) {
    const f64 distance = (i - axis.block / 2.0) / sigma;
    const f64 position = (i + 0.5) * axis.cells / axis.block - 0.5;
    const int before = static_cast<int>(std::floor(position));
    for (int cell = std::max(before, 0); cell <= std::min(before + 1, axis.cells - 1); cell++) {
      const f64 weight = std::exp(-distance * distance / 2) * (1 - std::abs(position - cell));
      taps[cell].push_back({i, static_cast<f32>(weight)});
    }
  }
  return taps;
}

const f32* BlockRows::at(int line) {
  const int top = line * settings_.y.spacing;
  const int height = settings_.y.block;
  for (int y = std::max(top, votedUpTo_); y < top + height; y++) {
    if (channels_ == 1) differentiate<1>(y);
    else differentiate<3>(y);
    vote(&votes_[y % height * length_ * settings_.bins]);
  }
  votedUpTo_ = top + height;
  sumCells(top);
  normalise();
  return blocks_.data();
}

// The row above row `y` of the grid, after gamma correction, with a plane for each channel.
const f32* BlockRows::levelsOf(int y) {
  f32* const levels = &levels_[y % 3 * channels_ * levelPitch_];
  if (std::exchange(levelRows_[y % 3], y) == y) return levels;
  const int row = borderIndex(settings_.y.origin + y - 1, image_.rows, Border::Reflect101);
  const i32* const sources = sources_.data();
  for (int channel = 0; channel < channels_; channel++) {
    const u8* const from = image_.row<u8>(row) + channel;
    f32* const to = levels + channel * levelPitch_;
    for (size_t i = 0, end = levelPitch_; i < end; i += 4) {
      unrolled<4>([&](size_t n) CV_INLINE { to[i + n] = levelOfByte_[from[sources[i + n]]]; });
    }
  }
  return levels;
}

// The length of each pixel's strongest gradient, and its direction in bins.
template <int kChannels>
void BlockRows::differentiate(int y) {
  const Tag<f32> d;
  const f32* const above = levelsOf(y) + columns_;
  const f32* const left = levelsOf(y + 1);
  const f32* const right = left + 2 * columns_;
  const f32* const below = levelsOf(y + 2) + columns_;
  const f64 fullTurn = settings_.isSigned ? settings_.bins : 2 * settings_.bins;
  f32* const magnitudes = gradients_.data();
  f32* const angles = magnitudes + length_;
  const size_t length = length_;
  const size_t levelPitch = levelPitch_;
  for (size_t i = 0; i < length; i += kLanes) {
    Vector dx, dy, energy;
    unrolled<kChannels>([&](size_t channel) CV_INLINE {
      const size_t at = i + channel * levelPitch;
      const Vector x = hn::Sub(hn::LoadU(d, right + at), hn::LoadU(d, left + at));
      const Vector y = hn::Sub(hn::LoadU(d, below + at), hn::LoadU(d, above + at));
      const Vector square = hn::Add(hn::Mul(x, x), hn::Mul(y, y));  // unfused, so ties stay ties
      const auto isStronger = channel == 0 ? hn::MaskFalse(d) : hn::Gt(square, energy);
      dx = channel == 0 ? x : hn::IfThenElse(isStronger, x, dx);
      dy = channel == 0 ? y : hn::IfThenElse(isStronger, y, dy);
      energy = channel == 0 ? square : hn::IfThenElse(isStronger, square, energy);
    });
    hn::Store(hn::Sqrt(energy), d, magnitudes + i);
    hn::Store(hn::Sub(vectorAngle(dx, dy, fullTurn), hn::Set(d, 0.5f)), d, angles + i);
  }
}

// Shares each gradient between the two bins nearest to its direction.
void BlockRows::vote(f32* votes) const {
  const Tag<f32> d;
  const int bins = settings_.bins;
  const Vector count = hn::Set(d, bins), one = hn::Set(d, 1);
  const size_t length = length_;
  const f32* const magnitudes = gradients_.data();
  const f32* const angles = magnitudes + length;
  const auto share = [&]<size_t N>(size_t start) CV_INLINE {
    Vector bin[N], lower[N], upper[N], carried[N];
    unrolled<N>([&](size_t n) CV_INLINE {
      const Vector magnitude = hn::Load(d, magnitudes + start + n * kLanes);
      const Vector angle = hn::Load(d, angles + start + n * kLanes);
      bin[n] = hn::Floor(angle);
      upper[n] = hn::Mul(magnitude, hn::Sub(angle, bin[n]));
      lower[n] = hn::Sub(magnitude, upper[n]);
      bin[n] = hn::Add(bin[n], hn::IfThenElseZero(hn::Lt(bin[n], hn::Zero(d)), count));
      bin[n] = hn::Sub(bin[n], hn::IfThenElseZero(hn::Ge(bin[n], count), count));
      carried[n] = hn::IfThenElseZero(hn::Eq(bin[n], hn::Sub(count, one)), upper[n]);
    });
    Vector current = hn::Zero(d);
    f32* to = votes + start;
    for (int k = 0; k < bins; k++, to += length, current = hn::Add(current, one)) {
      unrolled<N>([&](size_t n) CV_INLINE {
        const auto isHere = hn::Eq(bin[n], current);
        hn::Store(hn::Add(hn::IfThenElseZero(isHere, lower[n]), carried[n]), d, to + n * kLanes);
        carried[n] = hn::IfThenElseZero(isHere, upper[n]);
      });
    }
  };
  size_t i = 0;
  for (; i + 2 * kLanes <= length; i += 2 * kLanes) share.operator()<2>(i);
  if (i < length) share.operator()<1>(i);
}

void BlockRows::sumCells(int top) {
  using Offsets = std::vector<std::pair<size_t, f32>>;
  const auto& [x, y, bins, sigma, clip, gamma, isSigned] = settings_;
  std::vector<Offsets> columns(x.cells);
  for (int cell = 0; cell < x.cells; cell++) {
    columns[cell].reserve(across_[cell].size());
    for (const auto [place, weight] : across_[cell]) {
      columns[cell].emplace_back(place % x.spacing * columns_ + place / x.spacing, weight);
    }
  }
  Offsets rows;
  rows.reserve(y.block);
  for (int cellY = 0; cellY < y.cells; cellY++) {
    rows.clear();
    for (const auto [place, weight] : down_[cellY]) {
      rows.emplace_back((top + place) % y.block * length_ * bins, weight);
    }
    for (int bin = 0; bin < bins; bin++) {
      filter(&votes_[bin * length_], rows, columnSums_.data(), length_);
      for (int cellX = 0; cellX < x.cells; cellX++) {
        const size_t value = (cellX * y.cells + cellY) * bins + bin;
        filter(columnSums_.data(), columns[cellX], &blocks_[value * pitch_], pitch_);
      }
    }
  }
}

// L2-Hys: to unit length, clipped, and to unit length again, with OpenCV's two regularisers.
void BlockRows::normalise() {
  const Tag<f32> d;
  const size_t count = settings_.blockLength();
  const size_t pitch = pitch_;
  const Vector clip = hn::Set(d, settings_.clip);
  for (size_t i = 0; i < pitch; i += kLanes) {
    f32* const block = &blocks_[i];
    const auto rewrite = [&](auto change) CV_INLINE {
      Vector energy = hn::Zero(d);
      for (size_t k = 0; k < count; k++) {
        const Vector value = change(hn::Load(d, block + k * pitch));
        hn::Store(value, d, block + k * pitch);
        energy = hn::MulAdd(value, value, energy);
      }
      return energy;
    };
    const auto scaleFor = [&](Vector energy, f32 floor) CV_INLINE {
      return hn::Div(hn::Set(d, 1), hn::Add(hn::Sqrt(energy), hn::Set(d, floor)));
    };
    const Vector first = scaleFor(rewrite([](Vector v) CV_INLINE { return v; }), 0.1f * count);
    const Vector second = scaleFor(
        rewrite([&](Vector v) CV_INLINE { return hn::Min(hn::Mul(v, first), clip); }), 1e-3f);
    rewrite([&](Vector v) CV_INLINE { return hn::Mul(v, second); });
  }
}

}  // namespace cv
