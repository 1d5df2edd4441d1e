// Union–find over the numbers below a count.
#pragma once

#include <numeric>

#include "runtime/scratch.h"

namespace cv {

// A set is named by its smallest member, whatever the order in which it was joined. Threads may
// work at once on ranges that no set spans.
class DisjointSets {
 public:
  explicit DisjointSets(u64 count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  u32 find(u32 member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }

  // Returns the name of the joint set.
  u32 join(u32 a, u32 b) {
    a = find(a);
    b = find(b);
    return parents_[std::max(a, b)] = std::min(a, b);
  }

  struct Numbering {
    Scratch<u32> ofMember;
    u32 sets;
  };

  // Numbers the sets from 0, in the order of their names.
  Numbering number() && {
    u32 sets = 0;
    for (u32 i = 0; i < parents_.size(); i++) {
      const bool isName = parents_[i] == i;
      const u32 inherited = parents_[parents_[i]];
      parents_[i] = isName ? sets : inherited;
      sets += isName;
    }
    return {std::move(parents_), sets};
  }

 private:
  Scratch<u32> parents_;
};

}  // namespace cv
