#pragma once

#include <string_view>
#include <vector>

#include "reconcile/division.h"

namespace formtally {

// A form while its doubts are being gathered.
struct Draft {
  Segment segment;
  const Layout* layout = nullptr;
  std::vector<const Leaf*> pages;  // With the cover, in the stack's order.
  std::vector<const Leaf*> repeats;
  // For each of `pages`, why it may not belong with the one before; empty where it surely does.
  std::vector<std::string_view> breaks;
  std::string_view caution;   // A doubt too slight to withhold the answers for.
  bool sheet_inside = false;  // One that is no form's lies between its pages.
  bool scattered = false;     // Put together by id from places apart.

  bool has(int position) const;
  bool lacks_items() const;
  Owner owner() const;
};

// The likeliest forms among the leaves, each with the places where it may really be two people's.
std::vector<Draft> draft_forms(const std::vector<Leaf>& leaves);

}  // namespace formtally
