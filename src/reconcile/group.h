#pragma once

#include <map>
#include <string>
#include <vector>

#include "form/answer.h"
#include "form/layout.h"
#include "form/stored_page.h"
#include "identity/id_rules.h"

namespace formtally {

using LayoutsById = std::map<std::string, Layout>;

// The pages of one form. Pages are named by their places in Stack::pages.
struct Group {
  std::vector<size_t> pages;     // In reading order, with its cover sheet first.
  std::vector<size_t> repeats;   // Second scans of some of them, which are set aside.
  std::vector<size_t> doubtful;  // Those of `pages` that may be someone else's.
  std::string doubt;             // Why, as a sentence.
  std::vector<Flag> flags;       // About its order.
};

// A page that is set aside for its place in the stack, not for its kind.
struct Leftover {
  size_t page = 0;
  std::string reason;  // As in SetAside.
  std::string detail;
};

struct Grouping {
  std::vector<Group> groups;  // In the stack's order.
  std::vector<Leftover> leftovers;
};

// Finds the likeliest division of a stack into forms, and doubts whatever another nearly as likely would
// divide differently. Each form page and cover that is not `elsewhere` is in one group or one leftover.
// Time and memory are linear in the number of pages.
Grouping group_pages(const Stack& stack, const LayoutsById& layouts, const IdRules& ids);

// For Regrouping: the ids of the group's pages, and all else that its form is made from.
std::vector<std::string> page_ids(const Stack& stack, const Group& group);
std::string context_of(const Stack& stack, const Group& group);

}  // namespace formtally
