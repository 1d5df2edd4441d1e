// Copying any channels of some matrices to any channels of another.
#include "runtime/kernel.h"
#include "runtime/parallel.h"
#include "runtime/shuffle_bytes.h"

namespace cv {
namespace {

// What a channel of dst gets, if not a channel of src. As in packages/core/src/channels/mix.ts.
constexpr int kZero = -1;
constexpr int kKept = -2;

// The same pixel in each of up to four matrices of one type.
using Addresses = std::array<const u8*, 4>;

// The byte shuffles that make a group of pixels, as many as a block has values. Each block of dst
// is put together from the blocks of src that hold its bytes.
class Mixer {
 public:
  Mixer(const Input& src, int sources, const Output& dst, Numbers origins)
      : valueBytes_(sizeOf(src.depth)), fromBytes_(src.pixelBytes()), toBytes_(dst.pixelBytes()) {
    for (const f64 origin : origins) {
      require(origin >= kKept && origin < sources * src.channels, "src has no such channel");
      origins_.push_back(static_cast<int>(origin));
    }
    if (src.total() < kBlock / valueBytes_) return;
    for (int block = 0; block < dst.channels; block++) planBlock(block * kBlock);
  }

  void operator()(const Addresses& from, u8* to, size_t pixels) const {
    // A batch of groups stays in the cache while each shuffle passes over it.
    const size_t group = kBlock / valueBytes_;
    const size_t batch = std::max<size_t>(kBatchBytes / (group * (fromBytes_ + toBytes_)), 1);
    size_t x = 0;
    while (const size_t groups = std::min(batch, (pixels - x) / group)) {
      for (const Pass& pass : passes_) {
        withConstant<0, 1, 2, 3, kMostSources>(
            pass.count, [&]<int N>() { apply<N>(pass, from, to, x, groups); });
      }
      x += groups * group;
    }
    for (; x < pixels; x++) {
      for (size_t c = 0; c < origins_.size(); c++) {
        u8* const value = to + x * toBytes_ + c * valueBytes_;
        if (origins_[c] == kZero) std::memset(value, 0, valueBytes_);
        if (origins_[c] < 0) continue;
        const auto [matrix, offset] = placeOf(origins_[c], x);
        std::memcpy(value, from[matrix] + offset, valueBytes_);
      }
    }
  }

 private:
  static constexpr size_t kBlock = 16;
  static constexpr size_t kBatchBytes = 4096;
  static constexpr int kMostSources = 4;

  struct Place {
    size_t matrix;
    size_t offset;
    bool operator==(const Place&) const = default;
  };

  Place placeOf(int channel, size_t pixel) const {
    const size_t byte = channel * valueBytes_;
    return {byte / fromBytes_, pixel * fromBytes_ + byte % fromBytes_};
  }

  // Writes the block at `target` from some of its old bytes and from `count` blocks of src.
  struct Pass {
    size_t target;
    int count = 0;
    u8 kept[kBlock] = {};
    Place sources[kMostSources] = {};
    u8 orders[kMostSources][kBlock] = {};
  };

  void planBlock(size_t target) {
    const size_t first = passes_.size();
    passes_.push_back({target});
    for (size_t i = 0; i < kBlock; i++) {
      const size_t byte = target + i;
      const int origin = origins_[byte % toBytes_ / valueBytes_];
      if (origin == kKept) passes_[first].kept[i] = 0xff;
      if (origin < 0) continue;
      const auto [matrix, offset] = placeOf(origin, byte / toBytes_);
      orderFor(first, {matrix, offset - offset % kBlock})[i] = offset % kBlock + i % valueBytes_;
    }
    const Pass& pass = passes_[first];
    if (std::count(pass.kept, pass.kept + kBlock, 0xff) == kBlock) passes_.pop_back();
  }

  // The shuffle of the block of src at `source`, among the passes from `first` on.
  u8* orderFor(size_t first, Place source) {
    for (Pass& pass : std::span(passes_).subspan(first)) {
      for (int k = 0; k < pass.count; k++) {
        if (pass.sources[k] == source) return pass.orders[k];
      }
    }
    if (passes_.back().count == kMostSources) {
      passes_.push_back({passes_.back().target});
      std::fill_n(passes_.back().kept, kBlock, 0xff);
    }
    Pass& pass = passes_.back();
    pass.sources[pass.count] = source;
    std::fill_n(pass.orders[pass.count], kBlock, kZeroByte);
    return pass.orders[pass.count++];
  }

  template <int N>
  void apply(const Pass& pass, const Addresses& from, u8* to, size_t x, size_t groups) const {
    const hn::Full128<u8> d;
    const size_t fromStep = fromBytes_ / valueBytes_ * kBlock;
    const size_t toStep = toBytes_ / valueBytes_ * kBlock;
    const auto kept = hn::LoadU(d, pass.kept);
    const u8* sources[kMostSources];
    hn::Vec128<u8> orders[kMostSources];
    unrolled<N>([&](size_t k) CV_INLINE {
      sources[k] = from[pass.sources[k].matrix] + x * fromBytes_ + pass.sources[k].offset;
      orders[k] = hn::LoadU(d, pass.orders[k]);
    });
    to += x * toBytes_ + pass.target;
    for (size_t i = 0; i < groups; i++) {
      auto block = hn::And(kept, hn::LoadU(d, to + i * toStep));
      unrolled<N>([&](size_t k) CV_INLINE {
        const auto bytes = hn::LoadU(d, sources[k] + i * fromStep);
        block = hn::Or(block, shuffleOrZero(bytes, orders[k]));
      });
      hn::StoreU(block, d, to + i * toStep);
    }
  }

  size_t valueBytes_;
  size_t fromBytes_;
  size_t toBytes_;
  std::vector<int> origins_;
  std::vector<Pass> passes_;
};

// `origins` counts through the channels of `a` and of those that follow it, which have its type.
void mixChannels(Input a, Input b, Input c, Input d, InOut dst, Numbers origins) {
  require(sameSize(a, dst) && a.depth == dst.depth, "the sources and dst must match");
  require(std::ssize(origins) == dst.channels, "one origin for each channel of dst");
  if (dst.empty()) return;
  int sources = 0;
  for (const Input& src : {a, b, c, d}) {
    if (!sameSizeAndType(src, a)) break;
    sources++;
  }
  const Mixer mix(a, sources, dst, origins);
  const auto mixRun = [&](Run run) {
    mix({run.in<u8>(a), run.in<u8>(b), run.in<u8>(c), run.in<u8>(d)}, run.in<u8>(dst), run.pixels);
  };
  parallelRuns(sources * a.pixelBytes() + 2 * dst.pixelBytes(), mixRun, dst, a, b, c, d);
}

// The same from one matrix where no channel is kept, so that a backend need not fetch dst.
void pickChannels(Input src, Output dst, Numbers origins) {
  mixChannels(src, {}, {}, {}, {dst}, origins);
}

CV_KERNEL(mixChannels);
CV_KERNEL(pickChannels);

}  // namespace
}  // namespace cv
