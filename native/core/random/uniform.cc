// Uniform random values, in OpenCV's sequence for each depth and range.
#include <bit>

#include "core/random/fill.h"
#include "core/random/generator.h"
#include "runtime/kernel.h"
#include "runtime/parallel.h"

namespace cv {
namespace {

// A step multiplies the state by kMultiplier modulo this, so many steps can be taken at once.
constexpr u64 kModulus = (Generator::kMultiplier << 32) - 1;

u64 multiplyModulo(u64 a, u64 b) {
  const auto add = [](u64 x, u64 y) { return x >= kModulus - y ? x - (kModulus - y) : x + y; };
  u64 product = 0;
  for (; b > 0; b /= 2, a = add(a, a)) product = add(product, b % 2 ? a : 0);
  return product;
}

// The generator after `steps` more steps. Its state must be below the modulus.
Generator skip(Generator generator, u64 steps) {
  for (u64 power = Generator::kMultiplier; steps > 0; steps /= 2) {
    if (steps % 2) generator.state = multiplyModulo(generator.state, power);
    power = multiplyModulo(power, power);
  }
  return generator;
}

// Fills dst with blocks from `draw(generator, values, count)`, which takes `stepsPerBlock` steps
// for a whole one.
template <class T>
void fillBlocks(const Output& dst, Generator& generator, size_t stepsPerBlock, const auto& draw) {
  const size_t length = blockLength(dst), total = dst.total() * dst.channels;
  const size_t blocks = divideUp(total, length);
  const Generator start = generator;
  const f64 work = start.state < kModulus ? 60.0 * stepsPerBlock : 0;
  parallelFor(blocks, work, [&](size_t begin, size_t end) {
    Generator own = skip(start, static_cast<u64>(begin) * stepsPerBlock);
    const Scratch<T> values(length);
    for (size_t block = begin; block < end; block++) {
      const size_t count = std::min(length, total - block * length);
      own = draw(own, values.data(), count);
      storeValues(values.data(), count, dst, block * length);
    }
    if (end == blocks) generator = own;
  });
}

template <class T>
void fillReals(const Output& dst, Generator& generator, Numbers low, Numbers high) {
  constexpr f64 kUnit = sizeof(T) == 4 ? 0x1p-32 : 0x1p-64;
  const auto widths =
      perChannel<T>(dst, [&](size_t c) { return high[c] * kUnit - low[c] * kUnit; });
  const auto middles = perChannel<T>(dst, [&](size_t c) { return high[c] / 2 + low[c] / 2; });
  fillBlocks<T>(dst, generator, blockLength(dst), [&](Generator own, T* values, size_t count) {
    const T *const width = widths.data(), *const middle = middles.data();
    for (size_t i = 0; i < count; i++) {
      const i32 value = own.next();
      const T signedBits = sizeof(T) == 4
                               ? static_cast<T>(value)
                               : static_cast<T>(static_cast<i64>(std::rotl(own.state, 32)));
      values[i] = signedBits * width[i] + middle[i];
    }
    return own;
  });
}

void fillIntegers(const Output& dst, Generator& generator, Numbers low, Numbers high) {
  const auto least = perChannel<i32>(dst, [&](size_t c) { return saturate<i32>(low[c]); });
  // One less than the number of choices, which may be 2³².
  const auto spans =
      perChannel<u32>(dst, [&](size_t c) { return saturate<u32>(high[c] - low[c] - 1); });
  const auto allSpans = [&](auto test) {
    return std::all_of(spans.begin(), spans.begin() + dst.channels, test);
  };
  const bool powersOfTwo = allSpans([](u32 span) { return (span & (span + 1)) == 0; });
  const bool bytes = powersOfTwo && allSpans([](u32 span) { return span <= 255; });
  const auto reciprocals = perChannel<f64>(dst, [&](size_t c) { return 1 / (spans[c] + 1.0); });

  const size_t length = blockLength(dst);
  const size_t steps = bytes ? length / 4 + length % 4 : length;
  fillBlocks<i32>(dst, generator, steps, [&](Generator own, i32* values, size_t count) {
    const Tag<u32> d;
    u32* const bits = reinterpret_cast<u32*>(values);
    size_t drawn = 0;
    for (; bytes && drawn + 4 <= count; drawn += 4) {
      const hn::FixedTag<u32, 4> four;
      const auto quarters = hn::BitCast(hn::Rebind<u8, decltype(four)>(),
                                        hn::Set(hn::FixedTag<u32, 1>(), own.next()));
      hn::Store(hn::PromoteTo(four, quarters), four, bits + drawn);
    }
    for (; drawn < count; drawn++) bits[drawn] = own.next();

    if (!powersOfTwo) {
      // The remainder, in doubles. The half keeps the quotient's rounding away from whole numbers.
      const Tag<f64> wide;
      const hn::Rebind<u32, decltype(wide)> narrow;
      for (size_t i = 0; i < count; i += hn::Lanes(wide)) {
        const auto value = hn::PromoteTo(wide, hn::Load(narrow, bits + i));
        const auto choices =
            hn::Add(hn::PromoteTo(wide, hn::Load(narrow, &spans[i])), hn::Set(wide, 1));
        const auto quotient =
            hn::Floor(hn::Mul(hn::Add(value, hn::Set(wide, 0.5)), hn::Load(wide, &reciprocals[i])));
        hn::Store(hn::DemoteTo(narrow, hn::NegMulAdd(quotient, choices, value)), narrow, bits + i);
      }
    }
    for (size_t i = 0; i < count; i += hn::Lanes(d)) {
      const auto choice = powersOfTwo ? hn::And(hn::Load(d, bits + i), hn::Load(d, &spans[i]))
                                      : hn::Load(d, bits + i);
      hn::Store(hn::Add(choice, hn::BitCast(d, hn::Load(Tag<i32>(), &least[i]))), d, bits + i);
    }
    return own;
  });
}

// Values in [low, high) for each channel. For an integer depth, the bounds are whole numbers.
void fillUniform(Output dst, InOut state, Numbers low, Numbers high) {
  const size_t channels = dst.channels;
  require(low.size() == channels && high.size() == channels, "each channel needs its bounds");
  if (dst.empty()) return;
  withGenerator(state, [&](Generator& generator) {
    if (dst.depth == Depth::F32) fillReals<f32>(dst, generator, low, high);
    else if (dst.depth == Depth::F64) fillReals<f64>(dst, generator, low, high);
    else fillIntegers(dst, generator, low, high);
  });
}

CV_KERNEL(fillUniform);

}  // namespace
}  // namespace cv
