// Removes the small patches of a map of type T. Patches are found by a union-find without locks:
// Playne and Hawick, "A new algorithm for parallel connected-component labelling on GPUs", 2018.
//
// `forest` has two rows: each pixel's parent, which never has a higher index, and each root's size.

typedef volatile GLOBAL int* Cells;

// Shortens the path on its way.
FUNCTION int rootOf(Cells parents, int pixel) {
  for (int parent = parents[pixel]; parent != pixel; parent = parents[pixel]) {
    const int next = parents[parent];
    if (next != parent) ATOMIC_MIN((GLOBAL int*)parents + pixel, next);
    pixel = next;
  }
  return pixel;
}

// If another thread has given the higher root a parent meanwhile, that parent is joined in turn.
FUNCTION void join(Cells parents, int a, int b) {
  while (true) {
    a = rootOf(parents, a);
    b = rootOf(parents, b);
    if (a == b) return;
    const int higher = max(a, b);
    b = min(a, b);
    a = ATOMIC_MIN((GLOBAL int*)parents + higher, b);
    if (a == higher) return;
  }
}

FUNCTION bool areLinked(int a, int b, int blank, int maxDiff) {
  return a != blank && b != blank && (int)abs(a - b) <= maxDiff;
}

KERNEL linkAlongRows(INPUT(image), OUTPUT(forest), int blank, int maxDiff) {
  OPEN(image);
  OPEN(forest);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= image.cols || y >= image.rows) return;
  GLOBAL const T* const row = ROW(T, image, y);
  const int pixel = y * image.cols + x;
  ROW(int, forest, 0)[pixel] = pixel - (x > 0 && areLinked(row[x], row[x - 1], blank, maxDiff));
  ROW(int, forest, 1)[pixel] = 0;
}

KERNEL linkAcrossRows(INPUT(image), OUTPUT(forest), int blank, int maxDiff) {
  OPEN(image);
  OPEN(forest);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= image.cols || y >= image.rows || y == 0) return;
  if (!areLinked(ROW(T, image, y)[x], ROW(T, image, y - 1)[x], blank, maxDiff)) return;
  join(ROW(int, forest, 0), y * image.cols + x, (y - 1) * image.cols + x);
}

// Counting stops past `maxSize`, or all threads of a large patch would queue at its root.
KERNEL measurePatches(INPUT(image), OUTPUT(forest), int maxSize) {
  OPEN(image);
  OPEN(forest);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= image.cols || y >= image.rows) return;
  GLOBAL int* const size = ROW(int, forest, 1) + rootOf(ROW(int, forest, 0), y * image.cols + x);
  if (*(Cells)size <= maxSize) ATOMIC_ADD(size, 1);
}

KERNEL paintSpeckles(OUTPUT(image), OUTPUT(forest), int blank, int maxSize) {
  OPEN(image);
  OPEN(forest);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= image.cols || y >= image.rows) return;
  const int root = rootOf(ROW(int, forest, 0), y * image.cols + x);
  if (ROW(int, forest, 1)[root] <= maxSize) ROW(T, image, y)[x] = (T)blank;
}
