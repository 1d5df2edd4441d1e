// The standard deviation in each window, from integrals of the types SUM and SQUARES.

// Integers are subtracted without a sign, since their integrals wrap around.
#define WINDOW_SUM(Type, table)                                     \
  ((ROW(Type, table, below)[beyond] - ROW(Type, table, below)[x]) - \
   (ROW(Type, table, y)[beyond] - ROW(Type, table, y)[x]))
#define WIDENED(Type, value) (IS_INTEGER(Type) ? (f64)(i32)(value) : (f64)(value))
#define IS_INTEGER(Type) ((Type)0.5f == 0)

// The window is what the integrals have more than `dst`.
KERNEL windowDeviation(INPUT(sum), INPUT(squares), OUTPUT(dst)) {
  OPEN(sum);
  OPEN(squares);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols * dst.channels || y >= dst.rows) return;
  const int width = sum.cols - dst.cols, height = sum.rows - dst.rows;
  const int beyond = x + width * dst.channels, below = y + height;
  const f64 total = WIDENED(SUM, WINDOW_SUM(SUM, sum));
  const f64 energy = WIDENED(SQUARES, WINDOW_SUM(SQUARES, squares));
  const f64 spread = energy * ((f64)width * height) - total * total;
  ROW(f32, dst, y)[x] = sqrt(spread < 0 ? 0.0f : (f32)spread) * (f32)(1.0 / width / height);
}
