// Border following: Suzuki and Abe, "Topological structural analysis of digitized binary images by
// border following", 1985.
//
// Each end of a horizontal run lies on exactly one border. So in place of marking pixels, a border
// claims the ends that it passes, and the next border starts at the first end that is unclaimed.
#include <array>

#include "imgproc/contours/bit_image.h"
#include "imgproc/contours/dominant_points.h"
#include "runtime/kernel.h"

namespace cv {
namespace {

// OpenCV's RETR_* and CHAIN_APPROX_* values.
enum Mode { kExternal, kList, kTwoLevels, kTree };
enum Method { kEveryPixel = 1, kCorners, kTehChinL1, kTehChinCosine };

// Freeman's directions, anticlockwise on the screen.
constexpr int kEast = 0;
constexpr int kWest = 4;
constexpr int kDx[8] = {1, 1, 0, -1, -1, -1, 0, 1};
constexpr int kDy[8] = {0, -1, -1, -1, 0, 1, 1, 1};

constexpr int opposite(int direction) { return direction ^ 4; }

// A neighbourhood is the nine bits of a 3×3 block, in reading order.
constexpr u32 kIsolated = 1 << 4;
constexpr bool hasNeighbour(u32 neighbourhood, int direction) {
  return neighbourhood >> (4 + 3 * kDy[direction] + kDx[direction]) & 1;
}

// For the direction of arrival and a neighbourhood: the direction to leave in, and whether the
// border passes the left and right side of the pixel on the way.
constexpr int kPassesLeft = 3;
constexpr int kPassesRight = 4;
constexpr auto kTurns = [] {
  std::array<std::array<u8, 512>, 8> turns{};
  for (int arrival = 0; arrival < 8; arrival++) {
    for (u32 neighbourhood = 0; neighbourhood < 512; neighbourhood++) {
      int turn = 0;
      for (int i = 1; i <= 8; i++) {
        const int direction = (opposite(arrival) + i) & 7;
        if (hasNeighbour(neighbourhood, direction)) {
          turn |= direction;
          break;
        }
        turn |= (direction == kWest) << kPassesLeft | (direction == kEast) << kPassesRight;
      }
      turns[arrival][neighbourhood] = turn;
    }
  }
  return turns;
}();

// Borders are numbered from 1; 0 is the frame of the image.
struct Border {
  bool isHole = true;
  u32 parent = 0;
  u32 firstPoint = 0;
};

class Tracer {
 public:
  Tracer(const Input& image, int method, Pixel offset)
      : image_(image),
        runs_(image_),
        owners_(2 * (u64{1} + runs_.count()) + 1, 0),
        method_(method),
        offset_(offset) {
    coordinates.reserve(2 * owners_.size() + 4 * kBatch);
  }

  // The left end of run r is end 2r, and its right end 2r + 1.
  void traceAll(bool onlyExternal) {
    const u32 ends = owners_.size() - 1;
    for (u32 end = 2; end < ends; end++) {
      if (owners_[end] == 0) startBorder(end);
      if (!onlyExternal) continue;
      for (end++; end < ends && owners_[end] == 0;) end++;
    }
  }

  std::vector<Border> borders{1};
  std::vector<i32> coordinates;

 private:
  static constexpr size_t kBatch = 256;

  void startBorder(u32 end) {
    const bool isHole = end & 1;
    const u32 previous = owners_[end - 1];
    const u32 parent = borders[previous].isHole == isHole ? borders[previous].parent : previous;
    const size_t first = coordinates.size();
    borders.push_back({isHole, parent, static_cast<u32>(first / 2)});
    follow(positionOf(end), isHole ? kEast : kWest, borders.size() - 1);
    if (method_ >= kTehChinL1) {
      const std::span chain(reinterpret_cast<Pixel*>(&coordinates[first]),
                            (coordinates.size() - first) / 2);
      coordinates.resize(first + 2 * keepDominantPoints(chain, method_ == kTehChinCosine));
    }
  }

  // The bit of the pixel at an end of a run. Ends must be asked for in order.
  int positionOf(u32 end) {
    const u32 run = end / 2;
    while (runs_[word_ + 1].runsBefore < run) word_++;
    u64 starts = runs_[word_].starts;
    for (u32 i = runs_[word_].runsBefore + 1; i < run; i++) starts &= starts - 1;
    if (end % 2 == 0) return word_ * kWordBits + std::countr_zero(starts);
    int word = word_;
    u64 gaps = ~image_.row(0)[word] & ~lowBits(std::countr_zero(starts));
    while (gaps == 0) gaps = ~image_.row(0)[++word];
    return word * kWordBits + std::countr_zero(gaps) - 1;
  }

  void follow(int start, int outside, u32 border) {
    const int stride = image_.bitsPerRow();
    const u8* const middle = reinterpret_cast<const u8*>(image_.row(0));
    const u8* const above = middle - stride / 8;
    const u8* const below = middle + stride / 8;
    const auto neighbourhoodAt = [=](int position) CV_INLINE {
      const auto three = [=](const u8* row) CV_INLINE {
        u16 bits;
        std::memcpy(&bits, row + ((position - 1) >> 3), sizeof bits);
        return u32{bits} >> ((position - 1) & 7) & 7;
      };
      return three(above) | three(middle) << 3 | three(below) << 6;
    };

    Pixel at{start % stride + offset_.x, start / stride + offset_.y};
    const u32 around = neighbourhoodAt(start);
    if (around == kIsolated) {
      const u32 run = runs_[start / kWordBits].runAt(start % kWordBits);
      owners_[2 * run] = owners_[2 * run + 1] = border;
      return append(&at, 1);
    }
    int toLast = outside;
    while (!hasNeighbour(around, toLast)) toLast = (toLast - 1) & 7;

    int strides[8];
    for (int i = 0; i < 8; i++) strides[i] = kDy[i] * stride + kDx[i];
    const bool keepsAll = method_ != kCorners;
    const u32 lastStep = opposite(toLast);
    u32* const owners = owners_.data();
    const RunNumbers::Word* const words = &runs_[0];
    Pixel batch[kBatch];
    size_t count = 0;
    u32 position = start;
    u32 arrival = lastStep;
    // No branch in here depends on the shape of the border.
    do {
      const u32 turn = kTurns[arrival][neighbourhoodAt(position)];
      const u32 direction = turn & 7;
      const u32 run = words[position / kWordBits].runAt(position % kWordBits);
      owners[2 * run] |= border & -(turn >> kPassesLeft & 1);
      owners[2 * run + 1] |= border & -(turn >> kPassesRight);
      batch[count] = at;
      count += keepsAll | (direction != arrival);
      if (count == kBatch) append(batch, std::exchange(count, 0));
      at = {at.x + kDx[direction], at.y + kDy[direction]};
      position += strides[direction];
      arrival = direction;
    } while (((position ^ start) | (arrival ^ lastStep)) != 0);
    append(batch, count);
  }

  void append(const Pixel* pixels, size_t count) {
    const i32* const values = reinterpret_cast<const i32*>(pixels);
    coordinates.insert(coordinates.end(), values, values + 2 * count);
  }

  const BitImage image_;
  const RunNumbers runs_;
  const Scratch<u32> owners_;
  const int method_;
  const Pixel offset_;
  int word_ = 0;
};

// Appends each border's range of points, then its links, then the number of borders. They come in
// OpenCV's order: depth first, and among siblings the last found first.
void appendHierarchy(std::vector<Border>& borders, int mode, std::vector<i32>& out) {
  const u32 count = borders.size() - 1;
  borders.push_back({.firstPoint = static_cast<u32>(out.size() / 2)});
  struct Node {
    i32 size = 1;  // of its subtree
    i32 place = -1;
    i32 nextPlace = 0;  // for its next child
    i32 lastChild = -1;
  };
  std::vector<Node> nodes(count + 1);
  for (u32 i = count; i > 0; i--) {
    if (mode != kTree && !(mode == kTwoLevels && borders[i].isHole)) borders[i].parent = 0;
    nodes[borders[i].parent].size += nodes[i].size;
  }

  enum Link { kNext, kPrevious, kFirstChild, kParent };
  out.resize(out.size() + 6 * size_t{count} + 1, -1);
  out.back() = count;
  i32* const links = &out.back() - 4 * size_t{count};
  i32* const ranges = links - 2 * size_t{count};
  // A parent is found before its children, who fill its stretch of the list from the back.
  nodes[0].nextPlace = count;
  for (u32 i = 1; i <= count; i++) {
    Node& parent = nodes[borders[i].parent];
    Node& node = nodes[i];
    const size_t place = node.place = parent.nextPlace -= node.size;
    node.nextPlace = node.place + node.size;
    ranges[2 * place] = borders[i].firstPoint;
    ranges[2 * place + 1] = borders[i + 1].firstPoint;
    links[4 * place + kNext] = parent.lastChild;
    links[4 * place + kFirstChild] = node.size > 1 ? node.place + 1 : -1;
    links[4 * place + kParent] = parent.place;
    if (parent.lastChild >= 0) links[4 * static_cast<size_t>(parent.lastChild) + kPrevious] = place;
    parent.lastChild = place;
  }
}

// Gives the coordinates of all points, followed by what `appendHierarchy` adds.
std::vector<i32> findContours(Input image, int mode, int method, int offsetX, int offsetY) {
  require(offsetX <= INT32_MAX - image.cols && offsetY <= INT32_MAX - image.rows,
          "the offset is too large");
  Tracer tracer(image, method, {offsetX, offsetY});
  tracer.traceAll(mode == kExternal);
  appendHierarchy(tracer.borders, mode, tracer.coordinates);
  return std::move(tracer.coordinates);
}

CV_KERNEL(findContours);

}  // namespace
}  // namespace cv
