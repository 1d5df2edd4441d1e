// Exact products of a template of bytes, less `offset`, with each window of an image.

// The template is taken in pieces of this size, so that the pixels under one fit a tile.
enum { kPieceCols = 32, kPieceRows = 16, kMostChannels = 4 };
enum { kTileRows = BLOCK_Y + kPieceRows - 1 };
enum { kTileValues = (BLOCK_X + kPieceCols - 1) * kMostChannels };

KERNEL multiplyBytes(INPUT(image), INPUT(templ), OUTPUT(products), int offset) {
  SHARED u8 tile[kTileRows][kTileValues];
  SHARED i16 piece[kPieceRows][kPieceCols * kMostChannels];
  OPEN(image);
  OPEN(templ);
  OPEN(products);
  const int channels = image.channels;
  int sum = 0;
  for (int top = 0; top < templ.rows; top += kPieceRows) {
    for (int left = 0; left < templ.cols; left += kPieceCols) {
      const int rows = min((int)kPieceRows, templ.rows - top);
      const int values = min((int)kPieceCols, templ.cols - left) * channels;
      for (int j = THREAD_Y; j < rows; j += BLOCK_Y) {
        for (int i = THREAD_X; i < values; i += BLOCK_X)
          piece[j][i] = ROW(u8, templ, top + j)[left * channels + i] - offset;
      }
      for (int j = THREAD_Y; j < rows + BLOCK_Y - 1; j += BLOCK_Y) {
        const int y = GROUP_Y * BLOCK_Y + top + j;
        for (int i = THREAD_X; i < values + (BLOCK_X - 1) * channels; i += BLOCK_X) {
          const int x = (GROUP_X * BLOCK_X + left) * channels + i;
          tile[j][i] = y < image.rows && x < image.cols * channels ? ROW(u8, image, y)[x] : 0;
        }
      }
      BARRIER();
      for (int j = 0; j < rows; j++) {
        for (int i = 0; i < values; i++)
          sum += tile[THREAD_Y + j][THREAD_X * channels + i] * piece[j][i];
      }
      BARRIER();
    }
  }
  if (GLOBAL_X < products.cols && GLOBAL_Y < products.rows)
    ROW(i32, products, GLOBAL_Y)[GLOBAL_X] = sum;
}
