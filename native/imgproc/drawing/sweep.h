#pragma once

#include <vector>

#include "imgproc/drawing/shapes.h"

namespace cv::drawing {

// Goes down the image, and calls `visit(y, active)` at each row that the `rows` of any item cover,
// with pointers to those items. `visit` may reorder them, and finds them so at the next row.
template <class Item>
void sweep(std::vector<Item>& items, auto&& visit) {
  std::vector<Item*> waiting;
  waiting.reserve(items.size());
  for (Item& item : items) {
    if (!item.rows.empty()) waiting.push_back(&item);
  }
  std::sort(waiting.begin(), waiting.end(),
            [](const Item* a, const Item* b) { return a->rows.first > b->rows.first; });
  std::vector<Item*> active;
  for (int y = 0; !waiting.empty() || !active.empty(); y++) {
    if (active.empty()) y = waiting.back()->rows.first;
    for (; !waiting.empty() && waiting.back()->rows.first == y; waiting.pop_back()) {
      active.push_back(waiting.back());
    }
    visit(y, active);
    std::erase_if(active, [&](const Item* item) { return item->rows.last == y; });
  }
}

}  // namespace cv::drawing
