#pragma once

#include <vector>

#include "reconcile/leaves.h"

namespace formtally {

// The leaves from `begin` up to `end`, taken for one form.
struct Segment {
  enum class Order { forwards, backwards, shuffled };

  size_t begin = 0;
  size_t end = 0;
  Order order = Order::forwards;
  bool against_stack = false;  // The forms around it run the other way.
};

struct Division {
  std::vector<Segment> segments;
  // For each leaf, whether the best explanation or a near rival starts something new with it.
  std::vector<bool> may_start;
};

// The cheapest explanation of the leaves in terms of mishaps.h. `reversals_near` marks the leaves where a
// reversed form would be no surprise; it may be empty.
Division divide(const std::vector<Leaf>& leaves, const std::vector<bool>& reversals_near = {});

}  // namespace formtally
