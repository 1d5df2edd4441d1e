// The distance from each of some query rows to each train row, by the norm NORM.
//
// As in a product of matrices, a group takes a square tile of pairs through shared memory, a few
// words of each row at a time, and a thread keeps SPAN × SPAN sums. Each runs in the host's order.

// OpenCV's NORM_* values.
#define L1 2
#define L2 4
#define HAMMING 6
#define HAMMING2 7

#define TILE (BLOCK_X * SPAN)  // groups are square
#define DEPTH 16

#if NORM >= HAMMING

typedef u32 Word;

FUNCTION int wordsOf(Matrix rows) { return (rows.cols * rows.channels + 3) / 4; }

// Rows start anywhere, so a word is read byte by byte. The last is padded with zeros.
FUNCTION Word wordAt(Matrix rows, bool areFloats, int y, int index) {
  const int end = min(4 * index + 4, rows.cols * rows.channels);
  Word word = 0;
  for (int i = 4 * index; i < end; i++) word = word << 8 | ROW(u8, rows, y)[i];
  return word;
}

FUNCTION Word added(Word sum, Word a, Word b) {
  const u32 bits = a ^ b;
  return sum + POPCOUNT(NORM == HAMMING2 ? (bits | bits >> 1) & 0x55555555u : bits);
}

#else

typedef f32 Word;

FUNCTION int wordsOf(Matrix rows) { return rows.cols * rows.channels; }

FUNCTION Word wordAt(Matrix rows, bool areFloats, int y, int index) {
  return areFloats ? ROW(f32, rows, y)[index] : ROW(u8, rows, y)[index];
}

FUNCTION Word added(Word sum, Word a, Word b) {
  return NORM == L1 ? sum + fabs(a - b) : fma(a - b, a - b, sum);
}

#endif

// Row y of `distances` is for query `firstQuery` + y. A pair that `mask` bars is NaN apart.
KERNEL measureRows(INPUT(query), INPUT(train), INPUT(mask), OUTPUT(distances), int firstQuery,
                   int areFloats, int maskIsTransposed, int wantsIntegers) {
  OPEN(query);
  OPEN(train);
  OPEN(mask);
  OPEN(distances);
  // The spare column spreads the words of one row over the banks.
  SHARED Word queries[DEPTH][TILE + 1];
  SHARED Word trains[DEPTH][TILE + 1];
  const int top = GROUP_Y * TILE, left = GROUP_X * TILE, words = wordsOf(train);
  Word sums[SPAN][SPAN] = {{0}};

  for (int first = 0; first < words; first += DEPTH) {
    const int depth = min(DEPTH, words - first);
    for (int i = THREAD; i < DEPTH * TILE; i += THREADS) {
      const int word = i % DEPTH, row = i / DEPTH;
      if (word >= depth) continue;
      const int y = firstQuery + min(top + row, distances.rows - 1);
      queries[word][row] = wordAt(query, areFloats, y, first + word);
      trains[word][row] = wordAt(train, areFloats, min(left + row, train.rows - 1), first + word);
    }
    BARRIER();
    for (int word = 0; word < depth; word++) {
      for (int j = 0; j < SPAN; j++) {
        for (int i = 0; i < SPAN; i++) {
          sums[j][i] = added(sums[j][i], queries[word][j * BLOCK_Y + THREAD_Y],
                             trains[word][i * BLOCK_X + THREAD_X]);
        }
      }
    }
    BARRIER();
  }

  for (int j = 0; j < SPAN; j++) {
    for (int i = 0; i < SPAN; i++) {
      const int x = left + i * BLOCK_X + THREAD_X, y = top + j * BLOCK_Y + THREAD_Y;
      if (x >= distances.cols || y >= distances.rows) continue;
      const bool isBarred = mask.rows && !(maskIsTransposed ? ROW(u8, mask, x)[firstQuery + y]
                                                            : ROW(u8, mask, firstQuery + y)[x]);
      const f32 sum = isBarred ? F32_OF_BITS(0x7fc00000u) : (f32)sums[j][i];
      const f32 distance = NORM == L2 ? sqrt(sum) : sum;
      if (wantsIntegers) ROW(i32, distances, y)[x] = SATURATE(i32, distance);
      else ROW(f32, distances, y)[x] = distance;
    }
  }
}
