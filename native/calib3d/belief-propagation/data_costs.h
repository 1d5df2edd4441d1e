// The data term of belief propagation. A node of level L covers 2^L × 2^L pixels, and its cost is
// the sum of theirs. Sums run in one order on every target, so they agree to the bit.
#pragma once

#include "calib3d/disparity/cost_vectors.h"
#include "runtime/matrix.h"
#include "runtime/scratch.h"

namespace cv {

class DataCosts {
 public:
  virtual ~DataCosts() = default;

  // Chooses the row of nodes that `sum` reads.
  virtual void selectRow(int level, int y) = 0;

  // Writes the costs of node `x` to `costs[d]`, for d from `begin` to `end`. It may write rubbish
  // to two vectors past those.
  virtual void sum(int x, int begin, int end, f32* costs) const = 0;
};

// The pixels along one axis that a node covers.
struct Cover {
  Cover() = default;
  Cover(int level, int node, int size)
      : begin(node << level), end(begin + std::min(1 << level, size - begin)) {}

  int size() const { return end - begin; }

  int begin = 0;
  int end = 0;
};

// min(|left − right|, limit), with colour channels weighed as in luma. A disparity that leaves the
// right image, or is below `minDisparity`, costs `limit`.
class ImageCosts final : public DataCosts {
 public:
  ImageCosts(const Input& left, const Input& right, int ndisp, int levels, f32 limit,
             int minDisparity)
      : left_(left),
        right_(right),
        limit_(std::min(limit, 255.0f)),
        minDisparity_(minDisparity),
        planes_(std::min(left.channels, 3)),
        pitch_(left.cols + ndisp + 3 * kMargin),
        leftRows_(static_cast<u64>(std::min(1 << (levels - 1), left.rows)) * planes_ * pitch_),
        rightRows_(leftRows_.size(), kOutside) {}

  static void requirePair(const Input& left, const Input& right, const Output& disparity) {
    require(left.is<u8>(1) || left.is<u8>(3) || left.is<u8>(4), "left must be grey, BGR or BGRA");
    require(sameSizeAndType(left, right), "left and right must be alike");
    require(sameSize(left, disparity), "disparity must match the images");
  }

  void selectRow(int level, int y) override {
    level_ = level;
    rows_ = Cover(level, y, left_.rows);
    withConstant<1, 3, 4>(left_.channels, [&]<int kChannels>() {
      for (int i = 0; i < rows_.size(); i++) {
        const size_t start = i * planes_ * pitch_ + kMargin;
        read<kChannels>(left_.row<u8>(rows_.begin + i), false, &leftRows_[start]);
        read<kChannels>(right_.row<u8>(rows_.begin + i), true, &rightRows_[start]);
      }
    });
  }

  void sum(int x, int begin, int end, f32* costs) const override {
    const Cover columns(level_, x, left_.cols);
    if (planes_ == 1) sumPlanes<1>(columns, begin, end, costs);
    else sumPlanes<3>(columns, begin, end, costs);
    for (int d = begin; d < std::min(minDisparity_, end); d++) {
      costs[d] = limit_ * static_cast<f32>(rows_.size() * columns.size());
    }
  }

 private:
  using V = hn::Vec<Tag<f32>>;

  static constexpr size_t kMargin = kMaxVectorBytes / sizeof(f32);
  static constexpr f32 kOutside = 1000;
  static constexpr f32 kLuma[] = {0.114f, 0.587f, 0.299f};

  // Mirroring the right image puts rising disparities at rising addresses.
  template <int kChannels>
  void read(const u8* pixels, bool isMirrored, f32* to) const {
    const Tag<f32> d;
    forEachVector(d, left_.cols, [&](size_t x, auto lanes) CV_INLINE {
      V channels[kChannels];
      lanes.loadPixels(pixels + x * kChannels, channels);
      unrolled<std::min(kChannels, 3)>([&](size_t c) CV_INLINE {
        const V value = kChannels == 1 ? channels[c] : hn::Mul(channels[c], hn::Set(d, kLuma[c]));
        f32* const plane = to + c * pitch_;
        if (isMirrored) hn::StoreU(hn::Reverse(d, value), d, plane + left_.cols - x - hn::Lanes(d));
        else hn::StoreU(value, d, plane + x);
      });
    });
  }

  template <int kPlanes>
  HWY_INLINE void sumPlanes(Cover columns, int begin, int end, f32* costs) const {
    const Tag<f32> d;
    const size_t lanes = hn::Lanes(d);
    const size_t pitch = pitch_;
    const V limit = hn::Set(d, limit_);
    for (int first = begin; first < end; first += 2 * lanes) {
      V sums[2] = {hn::Zero(d), hn::Zero(d)};
      const f32* left = &leftRows_[kMargin];
      const f32* right = &rightRows_[kMargin + left_.cols - 1 + first];
      for (int i = rows_.size(); i > 0; i--, left += kPlanes * pitch, right += kPlanes * pitch) {
        for (int x = columns.begin; x < columns.end; x++) {
          unrolled<2>([&](size_t half) CV_INLINE {
            const auto difference = [&](size_t c) CV_INLINE {
              return hn::AbsDiff(hn::Set(d, left[c * pitch + x]),
                                 hn::LoadU(d, right - x + c * pitch + half * lanes));
            };
            V cost = difference(0);
            if constexpr (kPlanes == 3) cost = hn::Add(hn::Add(cost, difference(1)), difference(2));
            sums[half] = hn::Add(sums[half], hn::Min(cost, limit));
          });
        }
      }
      hn::StoreU(sums[0], d, costs + first);
      hn::StoreU(sums[1], d, costs + first + lanes);
    }
  }

  const Input left_;
  const Input right_;
  const f32 limit_;
  const int minDisparity_;
  const int planes_;
  const size_t pitch_;
  Scratch<f32> leftRows_;
  Scratch<f32> rightRows_;
  int level_ = 0;
  Cover rows_;
};

}  // namespace cv
