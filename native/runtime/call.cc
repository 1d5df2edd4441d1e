#include "runtime/call.h"

namespace cv {
namespace {

constexpr int kMaxChannels = 512;
constexpr f64 kMaxInt = std::numeric_limits<int>::max();
constexpr f64 kMaxSafeInteger = 9007199254740991.0;

u64 natural(f64 value, f64 limit) {
  require(value >= 0 && value <= limit && value == std::floor(value), "a count is out of range");
  return static_cast<u64>(value);
}

}  // namespace

f64 Call::number() {
  require(!frame_.empty(), "too many arguments");
  const f64 value = frame_.front();
  frame_ = frame_.subspan(1);
  return value;
}

int Call::integer() {
  const f64 value = number();
  require(value >= -kMaxInt - 1 && value <= kMaxInt, "an integer does not fit in 32 bits");
  return static_cast<int>(value);
}

Numbers Call::numbers() {
  const f64 stated = number();
  const Numbers values = frame_.first(natural(stated, frame_.size()));
  frame_ = frame_.subspan(values.size());
  return values;
}

Output Call::matrix() {
  Output matrix;
  matrix.rows = natural(number(), kMaxInt);
  matrix.cols = natural(number(), kMaxInt);
  const int type = natural(number(), kMaxChannels * 8 - 1);
  const u64 step = natural(number(), kMaxSafeInteger);
  const u64 index = natural(number(), kMaxInt);
  const u64 offset = natural(number(), kMaxSafeInteger);
  require(type % 8 <= static_cast<int>(Depth::F64), "a matrix has no such depth");
  matrix.depth = static_cast<Depth>(type % 8);
  matrix.channels = type / 8 + 1;
  if (matrix.empty()) return matrix;

  require(index < regions_.size(), "a matrix has no buffer");
  const Region region = regions_[index];
  const u64 rowBytes = static_cast<u64>(matrix.cols) * matrix.pixelBytes();
  // In doubles, since the product may overflow; it is exact wherever it is small enough to pass.
  const f64 end = offset + (matrix.rows - 1.0) * step + rowBytes;
  require(step >= rowBytes && end <= region.size(), "a matrix lies outside its buffer");
  matrix.data = region.data() + offset;
  matrix.step = step;
  const auto addressBits = reinterpret_cast<uintptr_t>(matrix.data) | matrix.step;
  require((addressBits & (sizeOf(matrix.depth) - 1)) == 0, "a matrix is misaligned");
  return matrix;
}

void Call::separate(Input& input, const Output& output, bool pointwise) {
  if (input.empty() || output.empty()) return;
  if (input.data + input.extent() <= output.data) return;
  if (output.data + output.extent() <= input.data) return;
  const bool coincide = input.data == output.data && input.step == output.step &&
                        input.pixelBytes() == output.pixelBytes();
  if (pointwise && coincide) return;

  const size_t rowBytes = input.rowBytes();
  u8* const copy = copies_.emplace_back(input.rows * rowBytes).data();
  for (int y = 0; y < input.rows; y++) std::memcpy(copy + y * rowBytes, input.row<u8>(y), rowBytes);
  input.data = copy;
  input.step = rowBytes;
}

}  // namespace cv
