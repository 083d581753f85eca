#pragma once

#include <optional>
#include <string>
#include <vector>

#include "form/template.h"
#include "learn/printed_page.h"

namespace formtally {

using PrintedPages = std::vector<const PrintedPage*>;

// A line that starts an item.
struct Heading {
  size_t item = 0;  // Its index in the template.
  size_t page = 0;
  Box at;
  double baseline = 0;
  double likeness = 0;  // To the item's label; 0 when it is known only by its number and its topic.
  bool numbered = false;
  bool misnumbered = false;
  double score = 0;
};

struct Headings {
  std::vector<std::optional<Heading>> of_item;
  std::vector<size_t> repeated;  // Items that are clearly on more than one page.

  std::vector<Heading> found() const;
};

Headings find_headings(const PrintedPages& pages, const std::vector<ItemCue>& items);

// Whether `later` is read after `earlier` on one page: below it, or in a column to its right.
bool reads_after(const Heading& earlier, const Heading& later);

// Whether two places start the same column of text, allowing for indents and numbers of unequal width.
bool same_column(const Box& a, const Box& b);

// Whether a line after `last` is numbered as the item after it would be.
bool followed_by_another_item(const PrintedPage& page, const Heading& last, const std::string& last_id);

}  // namespace formtally
