// The engine of per-element operations. It deals with threads, views, tails, scalars, masks and
// mixed depths once, so that an operation is only a loop over whole vectors of one type.
#pragma once

#include <array>
#include <optional>

#include "runtime/blocks.h"
#include "runtime/parallel.h"
#include "runtime/streaming.h"

namespace cv {

using Parameters = std::array<f64, 3>;

// The arguments of a row function. Its memory reaches to the next multiple of kPixelGroup pixels.
struct Rows {
  std::array<const u8*, 3> in;
  std::array<u8*, 2> out;
  size_t pixels;
  size_t channels;
  const Parameters& parameters;
  const u8* table = nullptr;
  bool streaming = false;  // whether the first output may be written past the caches

  size_t values() const { return pixels * channels; }
};

using RowFunction = void(const Rows&);

// Stores `body(a, …)` for each vector of N inputs, converting from In to the lanes of `d`, and
// from the lanes of the result to Out.
template <size_t N, class In, class Out = In, class D>
HWY_INLINE void mapVectors(D d, const Rows& rows, auto&& body) {
  const auto in = rows.in;
  Out* const out = reinterpret_cast<Out*>(rows.out[0]);
  const Lanes<true> lanes{hn::Lanes(d)};
  const bool streaming = rows.streaming;
  for (size_t i = 0, count = rows.values(); i < count; i += hn::Lanes(d)) {
    const auto load = [&](size_t k) CV_INLINE {
      return lanes.load(d, reinterpret_cast<const In*>(in[k]) + i);
    };
    const auto store = [&](auto result) CV_INLINE {
      storeOrStream(convert(hn::Rebind<Out, D>(), result), out + i, streaming);
    };
    if constexpr (N == 1) store(body(load(0)));
    else if constexpr (N == 2) store(body(load(0), load(1)));
    else store(body(load(0), load(1), load(2)));
  }
}

template <class From, class To>
void convertRow(const Rows& rows) {
  const Tag<std::conditional_t<(sizeof(From) > sizeof(To)), From, To>> widest;
  const hn::Rebind<From, decltype(widest)> d;
  mapVectors<1, From, To>(d, rows, [](auto value) CV_INLINE { return value; });
}

// The floats that hold every value of a depth.
constexpr Depth floatsFor(Depth depth) {
  return depth == Depth::I32 || depth == Depth::F64 ? Depth::F64 : Depth::F32;
}

// Converts from any depth to floats that hold it. Null if there is nothing to do.
inline RowFunction* widening(Depth from, Depth floats) {
  RowFunction* function = nullptr;
  if (from == floats) return function;
  if (floats == Depth::F32) {
    withDepth<u8, i8, u16, i16>(from, [&]<class T>() { function = convertRow<T, f32>; });
  } else {
    withDepth<u8, i8, u16, i16, i32, f32>(from, [&]<class T>() { function = convertRow<T, f64>; });
  }
  return function;
}

// The inverse of `widening`, which rounds and saturates.
inline RowFunction* narrowing(Depth floats, Depth to) {
  RowFunction* function = nullptr;
  if (to == floats) return function;
  if (floats == Depth::F32) {
    withDepth<u8, i8, u16, i16>(to, [&]<class T>() { function = convertRow<f32, T>; });
  } else {
    withDepth<u8, i8, u16, i16, i32, f32>(to, [&]<class T>() { function = convertRow<f64, T>; });
  }
  return function;
}

// Whether an integer depth holds each of the values exactly. Floats are taken to hold anything.
inline bool holds(Depth depth, Numbers values) {
  bool all = true;
  if (depth >= Depth::F32) return all;
  withDepth<u8, i8, u16, i16, i32>(depth, [&]<class T>() {
    for (const f64 value : values) all &= saturate<T>(value) == value;
  });
  return all;
}

// An input of a pointwise operation: a matrix or, where that is empty, one value per channel.
struct Operand {
  Input matrix = {};
  Numbers scalar = {};
  RowFunction* convert = nullptr;  // from the matrix's depth to that of the operation
};

// A per-element operation. The caller vouches that the row functions suit the types it names.
struct Pointwise {
  RowFunction* function = nullptr;
  Depth depth = Depth::U8;  // of what `function` reads
  int channels = 1;         // of every input
  std::array<Operand, 3> inputs = {};
  std::array<Output, 2> outputs = {};
  RowFunction* finish = nullptr;  // turns what `function` writes into the first output's type
  Input mask = {};                // which pixels of the first output are written
  Parameters parameters = {};
  const u8* table = nullptr;
  f64 cost = 1;  // the time that it takes, over that of moving its bytes

  void run() const;
};

// Runs a Pointwise on one thread, in blocks that stay in the first-level cache.
class PointwiseWorker {
 public:
  explicit PointwiseWorker(const Pointwise& operation) : job_(operation) {
    size_t widest = job_.channels * sizeOf(job_.depth);
    const auto account = [&](const auto& matrix) {
      widest = std::max(widest, matrix.pixelBytes());
      packed_ &= matrix.packed();
    };
    for (const Operand& input : job_.inputs) account(input.matrix);
    for (const Output& output : job_.outputs) account(output);
    account(job_.mask);
    block_ = roundUp(std::min(kBlockBytes / widest, job_.outputs[0].total()), kPixelGroup);
    slotBytes_ = block_ * widest;
    slots_ = Scratch<u8>(kSlots * slotBytes_);

    needsSlots_ = job_.finish || !job_.mask.empty();
    streams_ = job_.mask.empty() && isWorthStreaming(job_.outputs[0]);
    for (size_t k = 0; k < job_.inputs.size(); k++) {
      const Operand& input = job_.inputs[k];
      const bool isScalar = input.matrix.empty() && !input.scalar.empty();
      if (isScalar) fillPixels(slot(k), block_, input.scalar, job_.depth);
      needsSlots_ |= isScalar || input.convert;
      streams_ &= input.matrix.data != job_.outputs[0].data;
    }
    if (!job_.mask.empty()) select_.emplace(job_.outputs[0].pixelBytes());
  }

  // Whole groups of pixels are worked on where they lie. The rest, and narrow views, are copied.
  void run(size_t first, size_t end) const {
    const Output& dst = job_.outputs[0];
    const size_t cols = packed_ ? dst.total() : dst.cols;
    const bool isNarrow = !packed_ && cols < 2 * kPixelGroup;
    while (first < end) {
      const Run rest{first / cols, first % cols, std::min(end - first, cols - first % cols)};
      const int lead =
          streams_ && packed_ ? itemsToCacheLine(rest.in<u8>(dst), dst.pixelBytes()) : -1;
      size_t pixels = rest.pixels / kPixelGroup * kPixelGroup;
      const bool direct = pixels > 0 && !isNarrow && lead <= 0;
      if (lead > 0) pixels = std::min<size_t>(end - first, lead);
      else if (!direct) pixels = std::min(end - first, isNarrow ? block_ : kPixelGroup);
      else if (needsSlots_) pixels = std::min(pixels, block_);
      step(first, Run{rest.y, rest.x, pixels}, direct, direct && lead == 0);
      first += pixels;
    }
    if (streams_) hwy::FlushStream();
  }

 private:
  static constexpr size_t kBlockBytes = 4096;
  enum Slot { kFirstResult = 3, kSecondResult, kSpare, kSlots };  // after those of the inputs

  u8* slot(size_t index) const { return slots_.data() + index * slotBytes_; }

  Rows rowsOf(const u8* from, u8* to, size_t pixels, bool streaming) const {
    const size_t channels = job_.channels;
    return {{from}, {to}, pixels, channels, job_.parameters, job_.table, streaming};
  }

  void step(size_t first, Run run, bool direct, bool streaming) const {
    const auto read = [&](const Input& matrix, u8* buffer) -> const u8* {
      return direct ? run.in<u8>(matrix) : gatherPixels(matrix, first, run.pixels, buffer);
    };
    Rows rows = rowsOf(nullptr, nullptr, run.pixels, streaming && !job_.finish);
    for (size_t k = 0; k < job_.inputs.size(); k++) {
      const auto& [matrix, scalar, convert] = job_.inputs[k];
      rows.in[k] = slot(k);
      if (matrix.empty()) continue;
      if (convert) convert(rowsOf(read(matrix, slot(kSpare)), slot(k), run.pixels, false));
      else rows.in[k] = read(matrix, slot(k));
    }

    const auto& [dst, second] = job_.outputs;
    u8* const result = direct && !select_ ? run.in<u8>(dst) : slot(kFirstResult);
    rows.out[0] = job_.finish ? slot(kSpare) : result;
    rows.out[1] = direct ? run.in<u8>(second) : slot(kSecondResult);
    job_.function(rows);
    if (job_.finish) job_.finish(rowsOf(rows.out[0], result, run.pixels, streaming));

    if (select_) {
      const u8* const mask = read(job_.mask, slot(kSpare));
      forEachPiece(dst, first, run.pixels, [&](u8* to, size_t done, size_t pixels) {
        (*select_)(mask + done, result + done * dst.pixelBytes(), to, to, pixels);
      });
    } else if (!direct) {
      scatterPixels(result, dst, first, run.pixels);
    }
    if (!direct && !second.empty()) scatterPixels(rows.out[1], second, first, run.pixels);
  }

  const Pointwise& job_;
  bool packed_ = true;
  bool needsSlots_ = false;
  bool streams_ = false;
  size_t block_ = 0;  // pixels in a slot
  size_t slotBytes_ = 0;
  Scratch<u8> slots_;
  std::optional<PixelSelector> select_;
};

inline void Pointwise::run() const {
  const auto& [dst, second] = outputs;
  if (dst.empty()) return;
  require(second.empty() || sameSizeAndType(dst, second), "the outputs must match");
  require(masks(mask, dst), "the mask must match dst");
  size_t bytes = dst.pixelBytes() * (second.empty() ? 1 : 2);
  for (const auto& [matrix, scalar, convert] : inputs) {
    if (matrix.empty()) {
      require(scalar.empty() || std::ssize(scalar) == channels, "one value for each channel");
    } else {
      require(sameSize(matrix, dst) && matrix.channels == channels, "the inputs must match dst");
      require(convert || matrix.depth == depth, "the depths of the inputs must match");
      bytes += matrix.pixelBytes();
    }
  }
  const size_t total = dst.total();
  const auto runGroups = [&](size_t begin, size_t end) {
    PointwiseWorker(*this).run(begin * kPixelGroup, std::min(end * kPixelGroup, total));
  };
  parallelFor(divideUp(total, kPixelGroup), cost * bytes * kPixelGroup, runGroups);
}

}  // namespace cv
