// A kernel's view of a matrix that JavaScript owns.
#pragma once

#include "runtime/base.h"

namespace cv {

// OpenCV's CV_8U … CV_64F.
enum class Depth { U8, I8, U16, I16, I32, F32, F64 };

constexpr size_t sizeOf(Depth depth) {
  constexpr u8 sizes[] = {1, 1, 2, 2, 4, 4, 8};
  return sizes[static_cast<int>(depth)];
}

template <class T>
consteval Depth depthOf() {
  if constexpr (std::is_same_v<T, u8>) return Depth::U8;
  else if constexpr (std::is_same_v<T, i8>) return Depth::I8;
  else if constexpr (std::is_same_v<T, u16>) return Depth::U16;
  else if constexpr (std::is_same_v<T, i16>) return Depth::I16;
  else if constexpr (std::is_same_v<T, i32>) return Depth::I32;
  else if constexpr (std::is_same_v<T, f32>) return Depth::F32;
  else if constexpr (std::is_same_v<T, f64>) return Depth::F64;
  else static_assert(sizeof(T) == 0, "no matrix has this element type");
}

// A matrix of more than two dimensions arrives as rows of its last dimension.
// An optional argument that was left out is empty.
template <class Byte>
struct Matrix {
  Byte* data = nullptr;
  int rows = 0;
  int cols = 0;
  int channels = 1;
  Depth depth = Depth::U8;
  size_t step = 0;  // bytes from one row to the next

  template <class T>
  auto* row(ptrdiff_t y) const {
    using Element = std::conditional_t<std::is_const_v<Byte>, const T, T>;
    return reinterpret_cast<Element*>(data + y * static_cast<ptrdiff_t>(step));
  }

  bool empty() const { return rows == 0 || cols == 0; }
  size_t total() const { return static_cast<size_t>(rows) * cols; }
  // Values in a row, counting each channel.
  size_t rowLength() const { return static_cast<size_t>(cols) * channels; }
  size_t pixelBytes() const { return channels * sizeOf(depth); }
  size_t rowBytes() const { return cols * pixelBytes(); }
  // Bytes from the first value to the end of the last.
  size_t extent() const { return empty() ? 0 : (rows - 1) * step + rowBytes(); }
  bool packed() const { return rows <= 1 || step == rowBytes(); }

  template <class T>
  bool is(int channelCount) const {
    return depth == depthOf<T>() && channels == channelCount;
  }
};

// Read only. It never overlaps an Output or InOut of the same call (but see CV_POINTWISE_KERNEL).
struct Input : Matrix<const u8> {};

// Arrives holding rubbish; the kernel writes every element.
struct Output : Matrix<u8> {
  Input asInput() const { return {{data, rows, cols, channels, depth, step}}; }
};

// Keeps whatever the kernel does not write.
struct InOut : Output {};

bool sameSize(const auto& a, const auto& b) { return a.rows == b.rows && a.cols == b.cols; }
bool sameType(const auto& a, const auto& b) {
  return a.depth == b.depth && a.channels == b.channels;
}
bool sameSizeAndType(const auto& a, const auto& b) { return sameSize(a, b) && sameType(a, b); }

// Whether `mask` is absent, or has one byte for each pixel of `image`.
bool masks(const Input& mask, const auto& image) {
  return mask.empty() || (mask.is<u8>(1) && sameSize(mask, image));
}

// Calls `body.operator()<T>()` with the element type of `depth`, which must be one of Types:
//
//   withDepth<u8, u16, f32>(src.depth, [&]<class T>() { … });
template <class... Types>
void withDepth(Depth depth, auto&& body) {
  const bool known =
      ((depth == depthOf<Types>() && (body.template operator()<Types>(), true)) || ...);
  require(known, "the depth is not supported");
}

void withAnyDepth(Depth depth, auto&& body) {
  withDepth<u8, i8, u16, i16, i32, f32, f64>(depth, body);
}

// Calls `body.operator()<N>()` with `value` as a constant, which must be one of Values.
template <int... Values>
void withConstant(int value, auto&& body) {
  const bool known = ((value == Values && (body.template operator()<Values>(), true)) || ...);
  require(known, "a count or mode is not supported");
}

}  // namespace cv
