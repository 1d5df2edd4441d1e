// The product of matrices of type T, with one channel or, for complex values, two CHANNELS.
//
// A group makes a square of TILE values on a side, from strips of the operands that pass through
// shared memory. Each thread keeps a smaller square of sums in registers (Volkov and Demmel, 2008).

#define OWN (TILE / BLOCK_X)
#define STRIP (16 / CHANNELS)
// The spare value spreads a column of a strip over the memory's banks.
#define PITCH (TILE + 1)
#define AT(k, i, channel) (((channel) * STRIP + (k)) * PITCH + (i))

// Copies a strip, with zeros outside the matrix. `k` counts along the sum, which runs along the
// matrix's rows or down its columns; either way, neighbouring threads read neighbouring values.
FUNCTION void loadStrip(Matrix matrix, int sumsAlongRows, int firstK, int firstI,
                        IN_SHARED T* strip) {
  for (int n = THREAD; n < STRIP * TILE; n += THREADS) {
    const int k = sumsAlongRows ? n % STRIP : n / TILE, i = sumsAlongRows ? n / STRIP : n % TILE;
    const int x = sumsAlongRows ? firstK + k : firstI + i,
              y = sumsAlongRows ? firstI + i : firstK + k;
    const int isInside = x < matrix.cols && y < matrix.rows;
    for (int c = 0; c < CHANNELS; c++) {
      strip[AT(k, i, c)] = isInside ? ROW(T, matrix, y)[x * CHANNELS + c] : 0;
    }
  }
}

// dst = alpha × a × b + beta × addend, each of which may be transposed. The addend may be absent.
KERNEL gemm(INPUT(a), int turnsA, INPUT(b), int turnsB, T alpha, INPUT(addend), int turnsAddend,
            T beta, OUTPUT(dst)) {
  OPEN(a);
  OPEN(b);
  OPEN(addend);
  OPEN(dst);
  SHARED T aStrip[CHANNELS * STRIP * PITCH], bStrip[CHANNELS * STRIP * PITCH];
  const int left = GROUP_X * TILE, top = GROUP_Y * TILE;
  const int terms = turnsA ? a.rows : a.cols;

  T sums[OWN][OWN][CHANNELS] = {{{0}}};
  for (int first = 0; first < terms; first += STRIP) {
    loadStrip(a, !turnsA, first, top, aStrip);
    loadStrip(b, turnsB, first, left, bStrip);
    BARRIER();
    for (int k = 0; k < STRIP; k++) {
      for (int i = 0; i < OWN; i++) {
        for (int j = 0; j < OWN; j++) {
          const int y = THREAD_Y + i * BLOCK_Y, x = THREAD_X + j * BLOCK_X;
          const T aRe = aStrip[AT(k, y, 0)], bRe = bStrip[AT(k, x, 0)];
          sums[i][j][0] = fma(aRe, bRe, sums[i][j][0]);
#if CHANNELS == 2
          const T aIm = aStrip[AT(k, y, 1)], bIm = bStrip[AT(k, x, 1)];
          sums[i][j][0] = fma(-aIm, bIm, sums[i][j][0]);
          sums[i][j][1] = fma(aIm, bRe, fma(aRe, bIm, sums[i][j][1]));
#endif
        }
      }
    }
    BARRIER();
  }

  for (int i = 0; i < OWN; i++) {
    for (int j = 0; j < OWN; j++) {
      const int y = top + THREAD_Y + i * BLOCK_Y, x = left + THREAD_X + j * BLOCK_X;
      if (x >= dst.cols || y >= dst.rows) continue;
      for (int c = 0; c < CHANNELS; c++) {
        const T added =
            addend.rows
                ? beta * ROW(T, addend, turnsAddend ? x : y)[(turnsAddend ? y : x) * CHANNELS + c]
                : 0;
        ROW(T, dst, y)[x * CHANNELS + c] = fma(alpha, sums[i][j][c], added);
      }
    }
  }
}
