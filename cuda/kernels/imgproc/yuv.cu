// The YUV layouts of video, with the limited range of ITU-R BT.601. Two pixels side by side share
// their chroma, so a thread takes such a pair.
#include "imgproc/colour.cuh"

enum {
  kPlanar,      // 4:2:0, with a plane of each chroma below the luma
  kSemiPlanar,  // 4:2:0, with one plane of both below the luma
  kLumaFirst,   // 4:2:2, with luma in the first of two channels
  kChromaFirst  // 4:2:2, with luma in the second
};

FUNCTION GLOBAL u8* lumaAt(Matrix yuv, int layout, int x, int y) {
  return ROW(u8, yuv, y) + x * yuv.channels + (layout == kChromaFirst);
}

// The first or second chroma of a pair of pixels, in a picture of `rows` rows.
FUNCTION GLOBAL u8* chromaAt(Matrix yuv, int layout, int rows, int which, int pair, int y) {
  if (layout >= kLumaFirst) return ROW(u8, yuv, y) + 4 * pair + 2 * which + (layout == kLumaFirst);
  if (layout == kSemiPlanar) return ROW(u8, yuv, rows + y / 2) + 2 * pair + which;
  // The rows of the planes lie two to a row of the matrix.
  const int line = which * (rows / 2) + y / 2;
  return ROW(u8, yuv, rows + line / 2) + line % 2 * (yuv.cols / 2) + pair;
}

// Products are rounded to this many bits of fraction, as they are in the host's 16-bit lanes.
enum { kBits = 5, kRounding = 1 << (kBits - 1) };

// `doubled` is twice a value, so that it can be the mean of two.
FUNCTION int weigh(int doubled, f32 weight) {
  const int fixed = (int)(weight * (256 << kBits) + (weight < 0 ? -0.5f : 0.5f));
  return (doubled * fixed + 256) >> 9;
}

FUNCTION u8 toByte(int sum) { return SATURATE(u8, (sum + kRounding) >> kBits); }

KERNEL decodeYuv(INPUT(src), OUTPUT(dst), int isRgb, int layout, int vFirst) {
  OPEN(src);
  OPEN(dst);
  const int pair = GLOBAL_X, y = GLOBAL_Y;
  if (pair >= dst.cols / 2 || y >= dst.rows) return;
  const int u = 2 * (*chromaAt(src, layout, dst.rows, vFirst, pair, y) - 128);
  const int v = 2 * (*chromaAt(src, layout, dst.rows, !vFirst, pair, y) - 128);
  const int blue = weigh(u, 2.018f);
  const int green = weigh(u, -0.391f) + weigh(v, -0.813f);
  const int red = weigh(v, 1.596f);
  for (int x = 2 * pair; x < 2 * pair + 2; x++) {
    const int light = weigh(2 * max(*lumaAt(src, layout, x, y) - 16, 0), 1.164f);
    writeColour(dst, x, y, isRgb, toByte(light + blue), toByte(light + green), toByte(light + red));
  }
}

// `offset` plus the weighted mean of two pixels, which may be the same one.
FUNCTION u8 encoded(GLOBAL const u8* one, GLOBAL const u8* other, int isRgb, f32 blue, f32 green,
                    f32 red, int offset) {
  const int b = blueIndex(isRgb), r = 2 - b;
  return toByte(weigh(one[b] + other[b], blue) + weigh(one[1] + other[1], green) +
                weigh(one[r] + other[r], red) + (offset << kBits));
}

// As in OpenCV, 4:2:2 takes the mean chroma of two pixels, and 4:2:0 that of the first of four.
KERNEL encodeYuv(INPUT(src), OUTPUT(dst), int isRgb, int layout, int vFirst) {
  OPEN(src);
  OPEN(dst);
  const int pair = GLOBAL_X, y = GLOBAL_Y;
  if (pair >= src.cols / 2 || y >= src.rows) return;
  for (int x = 2 * pair; x < 2 * pair + 2; x++) {
    GLOBAL const u8* pixel = ROW(u8, src, y) + x * src.channels;
    *lumaAt(dst, layout, x, y) = encoded(pixel, pixel, isRgb, 0.098f, 0.504f, 0.257f, 16);
  }
  const int isPacked = layout >= kLumaFirst;
  if (!isPacked && y % 2 == 1) return;
  GLOBAL const u8* left = ROW(u8, src, y) + 2 * pair * src.channels;
  GLOBAL const u8* right = isPacked ? left + src.channels : left;
  const u8 u = encoded(left, right, isRgb, 0.439f, -0.291f, -0.148f, 128);
  const u8 v = encoded(left, right, isRgb, -0.071f, -0.368f, 0.439f, 128);
  *chromaAt(dst, layout, src.rows, vFirst, pair, y) = u;
  *chromaAt(dst, layout, src.rows, !vFirst, pair, y) = v;
}
