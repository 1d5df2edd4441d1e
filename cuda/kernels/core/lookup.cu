// Replaces each value, as the unsigned type INDEX, by its entry of type T in a table of any shape.

KERNEL lookUp(INPUT(src), INPUT(table), OUTPUT(dst)) {
  OPEN(src);
  OPEN(table);
  OPEN(dst);
  const int x = GLOBAL_X, y = GLOBAL_Y;
  if (x >= dst.cols * dst.channels || y >= dst.rows) return;
  const int index = ROW(INDEX, src, y)[x];
  const int column = index % table.cols * table.channels + x % table.channels;
  ROW(T, dst, y)[x] = ROW(T, table, index / table.cols)[column];
}
